import { useState } from "react";
import { useAction, useLoad } from "../api/hooks";
import type { Live } from "../api/live";
import type { Goods } from "../api/types";
import { AMOUNT_HINT, goodsIn, money, packageName, typedAmount } from "../ui/format";
import { TextField } from "../ui/inputs";
import { Card, Form, Package, Problem } from "../ui/parts";
import { askedIn, finestIn, sideOf } from "../ui/sides";
import { Counts, requireCounts, unreadCount } from "./Counts";
import { newLine, type Draft } from "./draft";
import { ItemPicker } from "./ItemPicker";
import { biddingRound, quote } from "./sheets";
import { useAppraisals, Worth } from "./values";

interface Props {
  live: Live;
  draft: Draft;
  selected: Goods;
  onSelect: (goods: Goods) => void;
}

export function Builder({ live, draft, selected, onSelect }: Props) {
  const { auction } = live;
  const [amount, setAmount] = useState("");
  const [added, setAdded] = useState("");
  const { run, busy, error } = useAction();
  const asked = JSON.stringify([biddingRound(auction), selected]);
  const isPicked = selected.items.length > 0 && !unreadCount(selected);
  const quoted = useLoad(isPicked ? asked : null, () => quote(live, selected), {
    delayMs: 80,
  });
  const terms = quoted.fresh ? quoted.data : undefined;
  const [side, bound, finest] = [sideOf(auction), askedIn(terms), finestIn(terms)];
  const nextPriority = draft.lines.filter((line) => line.ranked).length + 1;
  const typed = typedAmount(amount);
  const appraised = useAppraisals(live, isPicked ? [{ ...selected, amount: typed ?? "0" }] : []);

  const add = async () => {
    if (!selected.items.length) throw new Error("Pick at least one item first.");
    requireCounts(selected);
    if (typed === null) throw new Error(AMOUNT_HINT);
    const ranked = (terms ?? (await quote(live, selected))).needs_priority;
    draft.setLines([
      ...draft.lines,
      newLine({ ...goodsIn(selected), amount: typed, group: null, ranked }),
    ]);
    setAdded(`${packageName(selected)} was added to your sheet.`);
    setAmount("");
    onSelect({ items: [] });
  };

  return (
    <Card title="Add a bid">
      <ItemPicker auction={auction} selected={selected} onSelect={onSelect} />
      {auction.open_packages.length > 0 && (
        <div className="field">
          <small>
            Open packages won the last round. Anyone can bid on them without a priority.
          </small>
          <div className="row tight">
            {auction.open_packages
              .map((items, at) => ({ items, quantities: auction.open_quantities?.[at] }))
              .map((goods, at) => (
                <button
                  key={at}
                  type="button"
                  className="small chip"
                  title={packageName(goods)}
                  onClick={() => onSelect(goods)}
                >
                  {packageName(goods)}
                </button>
              ))}
          </div>
        </div>
      )}
      <Form className="stack composer" onSubmit={() => run(add)}>
        <Counts auction={auction} selected={selected} onSelect={onSelect} />
        <div aria-live="polite">
          {selected.items.length === 0 ? (
            <span className="muted">{added || "Nothing is picked yet."}</span>
          ) : (
            <>
              <Package of={selected} />{" "}
              <button type="button" className="link" onClick={() => onSelect({ items: [] })}>
                Clear
              </button>
              <small>
                {isPicked && !terms && "Checking…"}
                {goodsIn(selected).quantities && "Bid one amount for them all. "}
                {bound && `${side.asked} ${money(bound)}. `}
                {terms &&
                  (terms.needs_priority
                    ? `It will take priority ${nextPriority}.`
                    : "Always counted.")}
              </small>
              {finest && (
                <small>
                  Or go {side.asFarAs} {money(finest)} with a fine bid; you have{" "}
                  {terms?.fine_bids_left} left for this.
                </small>
              )}
              <Worth appraisal={appraised?.[0]} priced={typed !== null} />
            </>
          )}
        </div>
        <div className="row nowrap bottom">
          <TextField
            label="Amount"
            inputMode="decimal"
            autoComplete="off"
            value={amount}
            onChange={setAmount}
          />
          <button type="button" disabled={!bound} onClick={() => setAmount(bound!)}>
            {side.asked}
          </button>
          <button className="primary" disabled={busy}>
            Add
          </button>
        </div>
        <Problem text={error} />
      </Form>
    </Card>
  );
}
