import { useEffect, useRef } from "react";
import { useLocation } from "wouter";
import { remember } from "../api/storage";
import type { Item, Schemas } from "../api/types";
import { AllBids } from "../results/AllBids";
import { Allocation, Payments } from "../results/Allocation";
import { TotalByLevel } from "../results/charts";
import { Comparison } from "../results/Comparison";
import { RoundFigures } from "../results/Outcome";
import { FROM_TABLE, type Start } from "../setup/plan";
import { saveFile } from "../ui/Download";
import { inPlainWords } from "../ui/format";
import { Card, Notice } from "../ui/parts";

interface Props {
  cleared: Schemas["TableResult"];
  items: Item[];
  /** A live auction with the same items, bidders and terms. */
  sequel: Start;
}

export function Cleared({ cleared, items, sequel }: Props) {
  const [, navigate] = useLocation();
  const { result } = cleared;
  const workbook = () => Uint8Array.from(atob(cleared.xlsx_base64), (char) => char.charCodeAt(0));
  const goLive = () => {
    remember(FROM_TABLE, sequel);
    navigate(`/new/${FROM_TABLE}`);
  };
  // The result is below the fold, where the press of the button would seem to do nothing.
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    top.current?.scrollIntoView();
  }, [cleared]);
  return (
    <Card title="Result" aside={<div ref={top} />}>
      <RoundFigures result={result} />
      {cleared.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {inPlainWords(warning)}.
        </Notice>
      ))}
      <Allocation items={items} result={result} />
      <Payments result={result} />
      <Comparison result={result} />
      <TotalByLevel levels={result.levels} />
      <AllBids result={result} />
      <small>The server keeps nothing of this. Save what you need.</small>
      <div className="row">
        <button onClick={() => saveFile("report.html", new Blob([cleared.report]))}>Report</button>
        <button onClick={() => saveFile("record.json", new Blob([cleared.record]))}>Record</button>
        <button onClick={() => saveFile("result.xlsx", new Blob([workbook()]))}>
          Tables (xlsx)
        </button>
        <button onClick={goLive}>Invite these bidders to live rounds</button>
      </div>
    </Card>
  );
}
