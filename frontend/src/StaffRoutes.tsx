import type { ReactNode } from "react";
import { Redirect, Route, Switch } from "wouter";
import { adminToken } from "./api/keys";
import { ClassPage } from "./classes/ClassPage";
import { DebriefPage } from "./classes/DebriefPage";
import { NewClassPage } from "./classes/NewClassPage";
import { ClearPage } from "./clearing/ClearPage";
import { ConsolePage } from "./console/ConsolePage";
import { StandInPage } from "./console/StandInPage";
import { ProjectorPage } from "./projector/ProjectorPage";
import { CopyPage, EditPage, NewAuctionPage } from "./setup/pages";

import "./styles/projector.css";

function asAdmin(page: (token: string) => ReactNode) {
  const token = adminToken();
  return token ? page(token) : <Redirect to="/" replace />;
}

export default function StaffRoutes() {
  return (
    <Switch>
      <Route path="/new/:preset?">
        {({ preset }) =>
          asAdmin((token) => <NewAuctionPage key={preset} token={token} preset={preset} />)
        }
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
      <Route path="/console/:id/edit">{({ id }) => <EditPage key={id} id={id} />}</Route>
      <Route path="/console/:id/copy">
        {({ id }) => asAdmin((token) => <CopyPage key={id} token={token} id={id} />)}
      </Route>
      <Route path="/console/:id/seat/:seat">
        {(link) => <StandInPage key={`${link.id} ${link.seat}`} {...link} />}
      </Route>
      <Route path="/watch/:id">{({ id }) => <ProjectorPage key={id} id={id} />}</Route>
      <Redirect to="/" replace />
    </Switch>
  );
}
