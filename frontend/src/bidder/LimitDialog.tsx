import { useState } from "react";
import type { Schemas } from "../api/types";
import { Actions, Dialog } from "../ui/Dialog";
import { Check } from "../ui/inputs";
import { Notice } from "../ui/parts";
import { Money, Package } from "../ui/sale";
import type { Seat } from "./seat";

/** The server asks the same of a bid. */
const SUSPICIOUS_MULTIPLE = 10;

interface Props {
  seat: Seat;
  limit: Schemas["LimitView"];
  /** What a bid must offer now, where prices make that a guide. */
  asked?: string;
  onClose: () => void;
  onConfirm: () => void;
}

/** A limit binds with no further review, so this is its review. */
export function LimitDialog({ seat: { side, proxy }, limit, asked, onClose, onConfirm }: Props) {
  const [meant, setMeant] = useState(false);
  const isSuspicious =
    (Number(limit.amount) / Number(asked)) ** (side.buys ? -1 : 1) >= SUSPICIOUS_MULTIPLE;
  return (
    <Dialog title="Check your limit" onClose={onClose}>
      <p>
        We will bid for you on <Package of={limit} long="whole" /> {side.upTo}
      </p>
      <p className="headline">
        <Money of={limit.amount} />
      </p>
      <p>
        {proxy.waits
          ? "You have submitted in this round yourself, so this starts with the next."
          : "This needs no submitting, and works while you are away."}{" "}
        A bid that wins cannot be withdrawn.
      </p>
      {proxy.sealed && (
        <Notice tone="warn">It replaces all limits left with your earlier link.</Notice>
      )}
      {isSuspicious && (
        <Notice tone="warn">
          <Check
            label="Yes, I mean this amount."
            hint={side.suspicious}
            checked={meant}
            onChange={setMeant}
          />
        </Notice>
      )}
      <Actions>
        <button onClick={onClose}>Go back</button>
        <button className="primary" disabled={isSuspicious && !meant} onClick={onConfirm}>
          Set limit
        </button>
      </Actions>
    </Dialog>
  );
}
