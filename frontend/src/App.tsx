import { Redirect, Route, Router, Switch } from "wouter";
import { useHashLocation } from "wouter/use-hash-location";
import { BidderPage } from "./bidder/BidderPage";
import { ConsolePage } from "./console/ConsolePage";
import { AdminLink, InvitationPage, TokenLink } from "./home/Entrances";
import { HomePage } from "./home/HomePage";
import { JoinPage } from "./home/JoinPage";
import { ProjectorPage } from "./projector/ProjectorPage";
import { NewAuctionPage } from "./setup/NewAuctionPage";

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
        <Route path="/new/:preset?">{({ preset }) => <NewAuctionPage preset={preset} />}</Route>
        <Route path="/console/:id">{({ id }) => <ConsolePage key={id} id={id} />}</Route>
        <Route path="/watch/:id">{({ id }) => <ProjectorPage key={id} id={id} />}</Route>
        <Route path="/bid/:seat">{({ seat }) => <BidderPage key={seat} seatKey={seat} />}</Route>
        <Redirect to="/" replace />
      </Switch>
    </Router>
  );
}
