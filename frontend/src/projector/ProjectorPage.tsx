import { hasEnded, lastRound, useRound, type Live } from "../api/live";
import { Allocation } from "../results/Allocation";
import { PricesByRound, TotalByLevel, TotalByRound } from "../results/charts";
import { LadderProgress, RoundFigures } from "../results/Outcome";
import { resultTitle } from "../results/RoundPicker";
import { StatusBar, WithStaffLive } from "../ui/LivePage";
import { Card, Page } from "../ui/parts";
import { JoinCode, useJoinCode } from "../ui/Sharing";
import { sideOf } from "../ui/sides";

export const ProjectorPage = ({ id }: { id: string }) => (
  <WithStaffLive role="observer" id={id}>
    {(live) => <Projector live={live} />}
  </WithStaffLive>
);

function Projector({ live }: { live: Live }) {
  const { auction } = live;
  const code = useJoinCode(live.access);
  const result = useRound(live, lastRound(auction));
  const joining = code && !hasEnded(auction);
  const corner = joining && result && (
    <span>
      Join at {location.host} with <strong className="code">{code}</strong>
    </span>
  );
  return (
    <Page title={auction.name} width="wide" corner={corner}>
      <StatusBar live={live} />
      <LadderProgress live={live} />
      {joining && !auction.history.length && (
        <div className="card poster">
          <JoinCode code={code} />
        </div>
      )}
      {result && (
        <div className="halves">
          <Card title={resultTitle(live, result.round)}>
            <RoundFigures result={result} />
            <Allocation items={auction.items} result={result} />
          </Card>
          <Card title="How it came about">
            {auction.format === "rounds" && (
              <>
                <PricesByRound live={live} />
                <TotalByRound auction={auction} />
              </>
            )}
            <TotalByLevel levels={result.levels} />
            {!result.levels.length && (
              <p className="muted">
                Names and {sideOf(auction).total.toLowerCase()} by level stay hidden until the
                auction closes.
              </p>
            )}
          </Card>
        </div>
      )}
    </Page>
  );
}
