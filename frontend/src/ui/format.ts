import type { Goods } from "../api/types";

/** Money stays a string: only separators are added, so no digit can change. */
export function money(amount: string | number | null | undefined): string {
  if (amount === null || amount === undefined) return "–";
  const [whole = "", decimals] = `${amount}`.split(".");
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, ",");
  return decimals === undefined ? grouped : `${grouped}.${decimals}`;
}

/** What was typed, as a plain decimal; null if it could be read in two ways, like "1,250". */
export function typedAmount(text: string): string | null {
  const plain = text.trim().replace(/,(?=\d{1,2}$)/, ".");
  return /^(\d{1,15}\.?\d{0,9}|\.\d{1,9})$/.test(plain) ? plain : null;
}

export const AMOUNT_HINT = "Enter an amount such as 1250.50, with no thousands separator.";

export const count = (number: number, noun: string) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export const countIn = ({ quantities }: Goods, item: string) =>
  quantities && Object.hasOwn(quantities, item) ? quantities[item]! : 1;

export const packageName = (goods: Goods) =>
  goods.items
    .map((item) => (countIn(goods, item) === 1 ? item : `${countIn(goods, item)} × ${item}`))
    .join(" + ");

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

export const clockTime = (moment: string) => new Date(moment).toLocaleTimeString();

export const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export function duration(seconds: number): string {
  const whole = Math.max(0, Math.ceil(seconds));
  const pad = (part: number) => `${part}`.padStart(2, "0");
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
}
