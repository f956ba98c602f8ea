import { useState } from "react";
import { about, api } from "../api/client";
import { useAction } from "../api/hooks";
import type { Live } from "../api/live";
import { Actions, Dialog } from "../ui/Dialog";
import { Check } from "../ui/inputs";
import { Notice, Problem } from "../ui/parts";

export function TermsDialog({ live, onClose }: { live: Live; onClose: () => void }) {
  const { auction, access } = live;
  const digest = auction.conditions_digest!;
  // A tick is for one text, and goes if the auctioneer changes it.
  const [agreedTo, setAgreedTo] = useState<string>();
  const { run, busy, error } = useAction();
  const accept = async () => {
    await api(access.token).POST("/api/auctions/{auction_id}/accept", {
      ...about(access),
      body: { digest },
    });
    await live.refresh();
    onClose();
  };
  return (
    <Dialog title="Terms" wide onClose={onClose}>
      <p className="prose">{auction.conditions}</p>
      {live.standingInFor ? (
        <Notice>Only the bidder itself can accept the terms, through its own link.</Notice>
      ) : (
        <Check
          label={`I accept these terms for ${auction.you!.name ?? auction.you!.bidder}`}
          hint="The time of your acceptance goes on record."
          checked={agreedTo === digest}
          onChange={(agreed) => setAgreedTo(agreed ? digest : undefined)}
        />
      )}
      <Problem text={error} />
      <Actions>
        <button onClick={onClose}>Not now</button>
        <button
          className="primary"
          disabled={busy || agreedTo !== digest}
          onClick={() => run(accept)}
        >
          Accept the terms
        </button>
      </Actions>
    </Dialog>
  );
}
