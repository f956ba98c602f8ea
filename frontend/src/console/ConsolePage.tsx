import { useLoad } from "../api/hooks";
import { linkTo, staffAccess } from "../api/keys";
import { hasEnded, type Live } from "../api/live";
import { Files } from "../results/Files";
import { LadderProgress } from "../results/Outcome";
import { Limits } from "../ui/Limits";
import { WithStaffLive } from "../ui/LivePage";
import { Card, Page } from "../ui/parts";
import { CopyLink, JoinCode, LocalAddressWarning, useJoinCode } from "../ui/Sharing";
import { Bidders } from "./Bidders";
import { MainControls, MoreControls } from "./Controls";
import { Results } from "./Results";

export const ConsolePage = ({ id }: { id: string }) => (
  <WithStaffLive role="auctioneer" id={id}>
    {(live) => <Console live={live} />}
  </WithStaffLive>
);

function Console({ live }: { live: Live }) {
  const { auction } = live;
  const projector = (
    <a className="button" href={`#/watch/${auction.id}`} target="_blank" rel="noreferrer">
      Open projector
    </a>
  );
  return (
    <Page title={auction.name} corner={projector}>
      <MainControls live={live} />
      <div className="columns">
        <div className="stack">
          <LadderProgress live={live} />
          {hasEnded(auction) && <Results live={live} />}
          <Bidders live={live} />
          {!hasEnded(auction) && <Results live={live} />}
        </div>
        <div className="stack">
          {!hasEnded(auction) && <Invite live={live} />}
          <Limits auction={auction} />
          <MoreControls live={live} />
          <Files live={live} />
        </div>
      </div>
    </Page>
  );
}

function Invite({ live: { access } }: { live: Live }) {
  const code = useJoinCode(access);
  const observer = useLoad(access.id, () => staffAccess("observer", access.id)).data;
  return (
    <Card title="Invite">
      {code ? <JoinCode code={code} /> : <p>Send each bidder its private link from the list.</p>}
      <LocalAddressWarning />
      {observer && (
        <details>
          <summary>Link for observers</summary>
          <CopyLink
            label="Link for observers"
            link={linkTo(`/enter/${access.id}/${observer.token}`)}
          />
        </details>
      )}
    </Card>
  );
}
