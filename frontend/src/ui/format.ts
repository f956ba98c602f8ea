import type { Goods } from "../api/types";

export const count = (number: number, noun: string) =>
  `${number.toLocaleString(navigator.language)} ${noun}${number === 1 ? "" : "s"}`;

export const countIn = ({ quantities }: Goods, item: string) =>
  quantities && Object.hasOwn(quantities, item) ? quantities[item]! : 1;

/** Puts A2 before A10. */
export const naturally = new Intl.Collator("en", { numeric: true }).compare;

export const inOrder = (names: Iterable<string>) => [...names].sort(naturally);

export const counted = (goods: Goods, item: string) =>
  countIn(goods, item) === 1 ? item : `${countIn(goods, item)} × ${item}`;

export const packageName = (goods: Goods) =>
  inOrder(goods.items)
    .map((item) => counted(goods, item))
    .join(" + ");

export const sizeOf = (goods: Goods) =>
  goods.items.reduce((size, item) => size + countIn(goods, item), 0);

export const packageKey = (goods: Goods) =>
  JSON.stringify([...goods.items].sort().map((item) => [item, countIn(goods, item)]));

export const samePackage = (a: Goods, b: Goods) =>
  a.items.length === b.items.length && packageKey(a) === packageKey(b);

/** Safe for a key such as "constructor". */
export const lookUp = <Value>(values: Record<string, Value> | undefined, key: string) =>
  values && Object.hasOwn(values, key) ? values[key] : undefined;

/** Just the goods, with no count of 1 and none for an item that is not among them. */
export function goodsIn(goods: Goods): Goods {
  const several = goods.items.filter((item) => countIn(goods, item) !== 1);
  const quantities = Object.fromEntries(several.map((item) => [item, countIn(goods, item)]));
  return several.length ? { items: goods.items, quantities } : { items: goods.items };
}

export function joined(packages: Goods[]): Goods {
  const counts = new Map<string, number>();
  for (const goods of packages)
    for (const item of goods.items)
      counts.set(item, (counts.get(item) ?? 0) + countIn(goods, item));
  return { items: [...counts.keys()], quantities: Object.fromEntries(counts) };
}

export const leftIn = (result: {
  unsold?: string[] | null;
  unbought?: string[] | null;
  quantities_left?: Goods["quantities"];
}): Goods => ({
  items: result.unbought ?? result.unsold ?? [],
  quantities: result.quantities_left,
});

export const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** A refusal without the number of its rule, which is there for programs. */
export const inPlainWords = (refusal: string) =>
  refusal
    .split("\n")
    .map((line) =>
      sentence(line.replace(/(^|: )[SMP]\d\d?: /, "$1").replace(/ \([SMP]\d\d?\)/g, "")),
    )
    .join("\n");
