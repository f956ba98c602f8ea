import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { hasEnded, lastRound, useRound, type Live } from "../api/live";
import { Downloads, tableFiles } from "../ui/Download";
import { Card } from "../ui/parts";

const TABLES = ["results", "bids", "standing", "prices", "eligibility"];

/** The downloads of an auction, and the hashes that its record must match. */
export function Files({ live }: { live: Live }) {
  const { auction, access } = live;
  const counted = useRound(live, auction.you ? lastRound(auction) : undefined);
  const receipt = auction.you?.receipt ?? counted?.receipt;
  const ended = hasEnded(auction);
  const seal = useLoad(ended ? access.id : null, () =>
    reply(api(access.token).GET("/api/auctions/{auction_id}/seal", about(access))),
  ).data;
  const folder = `/api/auctions/${access.id}`;
  const cleared = auction.history.length > 0;
  const files = [
    ...(auction.record_available
      ? [{ label: "Record", path: `${folder}/record`, name: "record.json" }]
      : []),
    ...(cleared ? [{ label: "Report", path: `${folder}/report`, name: "report.html" }] : []),
    ...(cleared && auction.bidders
      ? [
          {
            label: "Report with alternatives",
            path: `${folder}/report?compare=true`,
            name: "report.html",
          },
        ]
      : []),
    ...(cleared ? tableFiles(`${folder}/export`, auction.you ? [] : TABLES) : []),
  ];
  return (
    <Card title="Records">
      {files.length > 0 && <Downloads token={access.token} files={files} />}
      <details>
        <summary>For verifying the result</summary>
        <div className="stack">
          <small>
            Keep these. <code>bidladder verify</code> checks a record against them.
          </small>
          <small>
            Hash of the secret seed: <code>{auction.seed_hash}</code>
          </small>
          {seal && (
            <small>
              Hash of the record: <code>{seal.record_hash}</code>
            </small>
          )}
          {receipt && (
            <small>
              Your last receipt: <code>{receipt}</code>
            </small>
          )}
        </div>
      </details>
    </Card>
  );
}
