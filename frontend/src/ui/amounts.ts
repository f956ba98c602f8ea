/** Amounts, written and read as the browser's locale has them. They stay strings, and so exact. */
import Big from "big.js";

type Amount = string | number | null | undefined;

const PLAIN = /^(-?)0*(\d+)(?:\.(\d+))?$/;
const MOST_DIGITS = 15;
const formats = new Map<string, Intl.NumberFormat>();

function formatFor(decimals: number, currency?: string | null) {
  const key = `${decimals} ${currency}`;
  if (!formats.has(key)) {
    const options = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    const style = currency ? ({ style: "currency", currency } as const) : {};
    const latin = { numberingSystem: "latn" };
    formats.set(key, new Intl.NumberFormat(navigator.language, { ...options, ...style, ...latin }));
  }
  return formats.get(key)!;
}

export function written(amount: Amount, currency?: string | null): string {
  if (amount === null || amount === undefined) return "–";
  const [, sign, whole, fraction = ""] = PLAIN.exec(`${amount}`) ?? [];
  if (whole === undefined) return `${amount}`;
  // The locale gives only the pattern. A float would lose digits, and iOS 15 takes no BigInt here.
  const parts = formatFor(fraction.length, currency).formatToParts(
    Number("1".repeat(whole.length)),
  );
  const digits = [...whole, ...fraction];
  const text = parts
    .map(({ type, value }) =>
      type === "integer" || type === "fraction" ? digits.splice(0, value.length).join("") : value,
    )
    .join("");
  return sign ? `−${text}` : text;
}

/** The same amount, less a fraction that is all zeros. */
export const trimmed = (amount: Amount) => (amount ? `${amount}`.replace(/\.0+$/, "") : amount);

const compact = new Intl.NumberFormat(navigator.language, {
  notation: "compact",
  maximumSignificantDigits: 3,
});

/** Rounded, for a chart's axis or a small cell of a map. */
export const roughly = (amount: Amount) => compact.format(Number(amount));

export const decimalsIn = (amount: string) => amount.split(".")[1]?.length ?? 0;

export const sum = (amounts: string[]) =>
  amounts
    .reduce((total, amount) => total.plus(amount), Big(0))
    .toFixed(amounts.reduce((most, amount) => Math.max(most, decimalsIn(amount)), 0));

/** A field's text. It has an `amount` if the page wrote it, or its writer has said what it means. */
export interface Typed {
  text: string;
  amount?: string;
}

export const asTyped = (amount: string): Typed => ({ text: written(amount), amount });

/** An amount; or else what is wrong, with the amounts that may have been meant. */
export interface Understood {
  amount?: string;
  doubt?: string;
  choices?: string[];
}

const markOf = (type: string) =>
  formatFor(1)
    .formatToParts(1234567.5)
    .find((part) => part.type === type)?.value;

/** The plain decimal that `text` is, if `point` is its decimal mark. */
function withPoint(text: string, point: string): string | undefined {
  const [whole = "", fraction = "", ...more] = text.split(point);
  const grouped = /^[1-9]\d{0,2}([., '])\d{3}(\1\d{3})*$|^[1-9]\d?(,\d\d)+,\d{3}$/.test(whole);
  const isSound = (grouped || /^\d*$/.test(whole)) && /^\d*$/.test(fraction) && !more.length;
  if (!isSound || !(whole + fraction)) return undefined;
  return `${whole.replace(/\D/g, "") || "0"}${fraction && "."}${fraction}`;
}

function bare(text: string, currency?: string | null): string {
  const symbols = currency ? formatFor(0, currency).formatToParts(1) : [];
  const signs = [currency, symbols.find(({ type }) => type === "currency")?.value];
  // Only at either end: in "12€50" the sign is a decimal mark.
  const without = (rest: string, sign: string) =>
    rest.startsWith(sign)
      ? rest.slice(sign.length)
      : rest.endsWith(sign)
        ? rest.slice(0, -sign.length)
        : rest;
  return signs
    .flatMap((sign) => sign?.toUpperCase() ?? [])
    .reduce(without, text.trim().toUpperCase())
    .normalize("NFKC")
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => `${digit.charCodeAt(0) % 16}`)
    .replace("\u066b", ".")
    .replace(/[’\u066c]/g, "'")
    .trim()
    .replace(/[.,]-$/, "");
}

/**
 * Number fields from libraries round, and guess at "250.000". This does neither: a text that could
 * mean another amount, or that has too many decimals, comes back as a doubt.
 */
export function understand(typed: Typed, decimals: number, currency?: string | null): Understood {
  if (typed.amount !== undefined) return { amount: typed.amount };
  const text = bare(typed.text, currency);
  const [point, group] = [markOf("decimal") === "," ? "," : ".", markOf("group")];
  const other = point === "," ? "." : ",";
  const [local, foreign] = [withPoint(text, point), withPoint(text, other)];
  const readings = [...new Set([local, foreign])].flatMap((reading) => reading ?? []);
  const [first] = readings;
  if (first === undefined) {
    return { doubt: `Enter a number such as ${written(decimals > 1 ? "1250.50" : "1250")}.` };
  }
  const exact = (amount: string) => Big(amount).toFixed(decimals);
  const fitting = readings.filter((reading) => decimalsIn(reading) <= decimals);
  const choices = readings.filter((reading) => Big(reading).eq(exact(reading))).map(exact);
  if (choices.some((choice) => choice.replace(/^[0.]+|\./g, "").length > MOST_DIGITS)) {
    return { doubt: `That has more than ${MOST_DIGITS} digits.` };
  }
  // Where a comma groups thousands, "12,50" may be 12,500 with a digit missing.
  const hasGroupAsPoint = !local && other === group && !text.includes(point);
  const isSure = readings.length === 1 ? !hasGroupAsPoint : text.includes(group ?? other);
  if (isSure && fitting.length === 1 && fitting[0] === first) return { amount: exact(first) };
  const allowed = decimals
    ? `${decimals} decimal${decimals > 1 ? "s" : ""} at most`
    : "no decimals";
  if (!choices.length) return { doubt: `This takes ${allowed}. Nothing is rounded for you.` };
  return { doubt: choices.length > 1 ? "Which do you mean?" : "Do you mean this?", choices };
}
