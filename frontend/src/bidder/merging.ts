/** What has changed between two sheets, and how two sets of changes go together. */
import { newLine, notIn, offerOf, sameLimits, slotOf, type Line, type Sheet } from "./lines";

/** Takes the first match out of `lines`. */
function take(lines: Line[], matches: (line: Line) => boolean): Line | undefined {
  const at = lines.findIndex(matches);
  return at < 0 ? undefined : lines.splice(at, 1)[0];
}

/** Each added line succeeds at most one that went, on the same lots and in the same group. */
export function changesIn(before: Line[], after: Line[]) {
  const withdrawn = notIn(before, after);
  const added = notIn(after, before);
  const replaced = new Map(
    added.map((line) => [line, take(withdrawn, (old) => slotOf(old) === slotOf(line))]),
  );
  return { added, replaced, withdrawn };
}

/** `onto` with the changes that led from `base` to `other`. Where both are new on the same lots, one stays. */
function laidOver(onto: Line[], base: Line[], other: Line[], otherStays: boolean): Line[] {
  const { added, replaced, withdrawn } = changesIn(base, other);
  const rivals = notIn(onto, base);
  const common = onto.filter((line) => !rivals.includes(line));
  const takeCommon = (old?: Line) => old && take(common, (line) => offerOf(line) === offerOf(old));
  const successors = new Map<Line | undefined, Line | undefined>(
    withdrawn.map((old) => [takeCommon(old), undefined]),
  );
  const appended = added.filter((line) => {
    const old = takeCommon(replaced.get(line));
    const rival = old ? undefined : take(rivals, (each) => slotOf(each) === slotOf(line));
    if (old || (rival && otherStays)) successors.set(old ?? rival, line);
    return !old && !rival;
  });
  const staying = onto.flatMap((line) =>
    successors.has(line) ? (successors.get(line) ?? []) : line,
  );
  return [...staying, ...appended].map(newLine);
}

function isReordered(base: Line[], lines: Line[]): boolean {
  const order = (some: Line[], others: Line[]) => {
    const known = new Set(others.filter((line) => line.ranked).map(slotOf));
    return some
      .filter((line) => line.ranked && known.has(slotOf(line)))
      .map(slotOf)
      .join();
  };
  return order(base, lines) !== order(lines, base);
}

/** Both sets of changes to `base`. Where they clash, in an amount or in the ranks, mine stand. */
export function combined(base: Sheet, mine: Sheet, theirs: Sheet): Sheet {
  return {
    lines: isReordered(base.lines, mine.lines)
      ? laidOver(mine.lines, base.lines, theirs.lines, false)
      : laidOver(theirs.lines, base.lines, mine.lines, true),
    limits: sameLimits(mine.limits, base.limits) ? theirs.limits : mine.limits,
  };
}
