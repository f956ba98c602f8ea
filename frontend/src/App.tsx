import { Component, lazy, Suspense, type ReactNode } from "react";
import { Route, Router, Switch } from "wouter";
import { useHashLocation } from "wouter/use-hash-location";
import { savedSeats } from "./api/keys";
import { Bidder } from "./bidder/BidderPage";
import { AdminLink, StudentLink, TokenLink } from "./home/Entrances";
import { HomePage } from "./home/HomePage";
import { InvitationPage } from "./home/InvitationPage";
import { JoinPage } from "./home/JoinPage";
import { WithLive } from "./ui/LivePage";
import { Pending } from "./ui/Page";

// A bidder's phone never fetches these, nor the charts that they draw.
const StaffRoutes = lazy(() => import("./StaffRoutes"));
const StudentPage = lazy(() => import("./students/StudentPage"));

function SeatPage({ seatKey }: { seatKey: string }) {
  const seat = savedSeats().find(({ key }) => key === seatKey);
  if (!seat) return <Pending error="This browser does not hold that seat. Open your link again." />;
  if (seat.student) return <StudentPage key={seat.token} token={seat.token} seatKey={seatKey} />;
  return <WithLive access={seat}>{(live) => <Bidder live={live} seatKey={seatKey} />}</WithLive>;
}

/** Without this, a fault or a part that cannot be fetched would leave the page blank. */
class Failsafe extends Component<{ children: ReactNode }> {
  state = { failed: false };
  static getDerivedStateFromError = () => ({ failed: true });
  render() {
    const error =
      "Something went wrong. Reload the page: all that the server has confirmed is safe.";
    return this.state.failed ? <Pending error={error} /> : this.props.children;
  }
}

// Routes live after the #, which browsers never send: secrets in links reach no log or Referer.
export function App() {
  return (
    <Router hook={useHashLocation}>
      <Failsafe>
        <Suspense fallback={<Pending />}>
          <Switch>
            <Route path="/" component={HomePage} />
            <Route path="/admin/:token">{({ token }) => <AdminLink token={token} />}</Route>
            <Route path="/enter/:id/:token">{(link) => <TokenLink {...link} />}</Route>
            <Route path="/invite/:secret">
              {({ secret }) => <InvitationPage key={secret} secret={secret} />}
            </Route>
            <Route path="/join/:code">{({ code }) => <JoinPage key={code} code={code} />}</Route>
            <Route path="/student/:token">{({ token }) => <StudentLink token={token} />}</Route>
            <Route path="/bid/:seat">{({ seat }) => <SeatPage key={seat} seatKey={seat} />}</Route>
            <Route component={StaffRoutes} />
          </Switch>
        </Suspense>
      </Failsafe>
    </Router>
  );
}
