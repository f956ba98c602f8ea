import type { ReactNode } from "react";
import { Redirect, Route, Router, Switch } from "wouter";
import { useHashLocation } from "wouter/use-hash-location";
import { adminToken, savedSeats } from "./api/keys";
import { Bidder } from "./bidder/BidderPage";
import { ClassPage } from "./classes/ClassPage";
import { DebriefPage } from "./classes/DebriefPage";
import { NewClassPage } from "./classes/NewClassPage";
import { StudentPage } from "./classes/StudentPage";
import { ClearPage } from "./clearing/ClearPage";
import { ConsolePage } from "./console/ConsolePage";
import { AdminLink, InvitationPage, StudentLink, TokenLink } from "./home/Entrances";
import { HomePage } from "./home/HomePage";
import { JoinPage } from "./home/JoinPage";
import { ProjectorPage } from "./projector/ProjectorPage";
import { NewAuctionPage } from "./setup/NewAuctionPage";
import { WithLive } from "./ui/LivePage";
import { Pending } from "./ui/parts";

function asAdmin(page: (token: string) => ReactNode) {
  const token = adminToken();
  return token ? page(token) : <Redirect to="/" replace />;
}

function SeatPage({ seatKey }: { seatKey: string }) {
  const seat = savedSeats().find(({ key }) => key === seatKey);
  if (!seat) return <Pending error="This browser does not hold that seat. Open your link again." />;
  if (seat.student) return <StudentPage token={seat.token} seatKey={seatKey} />;
  return <WithLive access={seat}>{(live) => <Bidder live={live} seatKey={seatKey} />}</WithLive>;
}

// Routes live after the #, which browsers never send: secrets in links reach no log or Referer.
export function App() {
  return (
    <Router hook={useHashLocation}>
      <Switch>
        <Route path="/" component={HomePage} />
        <Route path="/admin/:token">{({ token }) => <AdminLink token={token} />}</Route>
        <Route path="/enter/:id/:token">{(link) => <TokenLink {...link} />}</Route>
        <Route path="/invite/:secret">
          {({ secret }) => <InvitationPage key={secret} secret={secret} />}
        </Route>
        <Route path="/join/:code">{({ code }) => <JoinPage key={code} code={code} />}</Route>
        <Route path="/student/:token">{({ token }) => <StudentLink token={token} />}</Route>
        <Route path="/new/:preset?">
          {({ preset }) => asAdmin((token) => <NewAuctionPage token={token} preset={preset} />)}
        </Route>
        <Route path="/clear">{() => asAdmin((token) => <ClearPage token={token} />)}</Route>
        <Route path="/new-class">{() => asAdmin((token) => <NewClassPage token={token} />)}</Route>
        <Route path="/class/:id">
          {({ id }) => asAdmin((token) => <ClassPage key={id} token={token} id={id} />)}
        </Route>
        <Route path="/class/:id/debrief">
          {({ id }) => asAdmin((token) => <DebriefPage key={id} token={token} id={id} />)}
        </Route>
        <Route path="/console/:id">{({ id }) => <ConsolePage key={id} id={id} />}</Route>
        <Route path="/watch/:id">{({ id }) => <ProjectorPage key={id} id={id} />}</Route>
        <Route path="/bid/:seat">{({ seat }) => <SeatPage key={seat} seatKey={seat} />}</Route>
        <Redirect to="/" replace />
      </Switch>
    </Router>
  );
}
