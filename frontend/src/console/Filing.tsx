import { Link, useLocation } from "wouter";
import { about, api } from "../api/client";
import { useAction } from "../api/hooks";
import { adminToken } from "../api/keys";
import { hasEnded, type Live } from "../api/live";
import { ConfirmButton } from "../ui/Dialog";
import { Card, Problem } from "../ui/parts";

/** Copying an auction, and putting it away. */
export function Filing({ live: { auction, access } }: { live: Live }) {
  const [, navigate] = useLocation();
  const { run, busy, error } = useAction();
  const { PUT, DELETE } = api(access.token);
  const isDraft = auction.status === "draft";
  const isIdle = hasEnded(auction) || (isDraft && !auction.due_at);
  const thenLeave = (work: () => Promise<unknown>) => () =>
    run(() => work().then(() => navigate("/")));
  const archive = () =>
    PUT("/api/auctions/{auction_id}/archived", { ...about(access), body: { archived: true } });
  if (!adminToken() && !isIdle && !isDraft) return null;
  return (
    <Card title="This auction">
      <div className="row">
        {adminToken() && (
          <Link className="button" href={`/console/${auction.id}/copy`}>
            Make a copy
          </Link>
        )}
        {isIdle && (
          <button disabled={busy} onClick={thenLeave(archive)}>
            Archive
          </button>
        )}
        {isDraft && (
          <ConfirmButton
            className="danger"
            label="Delete the draft"
            question="Its lots, rules and invitations go for good."
            onConfirm={thenLeave(() => DELETE("/api/auctions/{auction_id}", about(access)))}
          />
        )}
      </div>
      <Problem text={error} />
    </Card>
  );
}
