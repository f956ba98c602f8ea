import { Trash2 } from "lucide-react";
import { useAction } from "../api/hooks";
import { ConfirmButton } from "../ui/Dialog";
import { inPlainWords, packageKey, packageName } from "../ui/format";
import { Badge, Card, Notice, Problem } from "../ui/parts";
import { Money, Package } from "../ui/sale";
import type { Seat } from "./seat";

export function ProxyLimits({ seat: { auction, side, proxy } }: { seat: Seat }) {
  const { run, busy, error } = useAction();
  if (!proxy.offered || (!proxy.limits.length && !proxy.sealed)) return <Problem text={error} />;
  const stop = (
    <ConfirmButton
      className="small"
      label="Stop the proxy"
      question="This withdraws all your limits, and what the proxy has bid in this round. Its bids from earlier rounds stay."
      disabled={busy}
      onConfirm={() => run(proxy.stop)}
    />
  );
  return (
    <Card title="Your proxy bids" aside={stop}>
      {proxy.sealed && (
        <Notice tone="warn">
          Limits left with your earlier link still bid for you, but cannot be shown.
        </Notice>
      )}
      {proxy.waits && (
        <Notice>You have acted in this round yourself, so the proxy waits for the next.</Notice>
      )}
      {auction.final_round && (
        <Notice tone="warn">
          The proxy cannot answer a bid made in round {auction.final_round}, the last, and never{" "}
          {side.improve.toLowerCase()}s a bid that is winning. To be safer then, submit a{" "}
          {side.better} bid yourself.
        </Notice>
      )}
      <ul className="lines" aria-label="Your limits">
        {proxy.limits.map((limit, at) => (
          <li key={packageKey(limit)} className="row spread nowrap">
            <span>
              <Package of={limit} /> {side.upTo}{" "}
              <b>
                <Money of={limit.amount} />
              </b>{" "}
              {limit.group && <Badge>Either/or {limit.group}</Badge>}
              {proxy.warnings
                .filter(({ index }) => index === at)
                .map(({ detail }) => (
                  <small key={detail} className="fault">
                    {inPlainWords(detail)}.
                  </small>
                ))}
            </span>
            <button
              className="icon quiet"
              aria-label={`Withdraw the limit on ${packageName(limit)}`}
              disabled={busy}
              onClick={() => run(() => proxy.withdraw(limit))}
            >
              <Trash2 aria-hidden />
            </button>
          </li>
        ))}
      </ul>
      {proxy.limits.length > 1 && (
        <small>
          {auction.rules.exclusive
            ? "You can win on one limit at most."
            : "You can win on several limits, unless they share a group or need the same lot."}
        </small>
      )}
      <Problem text={error} />
    </Card>
  );
}
