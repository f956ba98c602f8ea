/** Moments and lengths of time. A moment always has its date. */

const DAY = 86_400;

export const UNITS = [
  ["day", DAY],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
] as const;

/** In the reader's own time zone unless one is given, and always naming it. */
export const moment = (iso: string, timeZone?: string) =>
  new Date(iso).toLocaleString(navigator.language, {
    weekday: "short",
    day: "numeric",
    month: "short",
    year: new Date(iso).getFullYear() === new Date().getFullYear() ? undefined : "numeric",
    hour: "2-digit",
    minute: "2-digit",
    timeZone,
    timeZoneName: "short",
  });

export const day = (iso: string) =>
  new Date(iso).toLocaleDateString(navigator.language, { dateStyle: "medium" });

export function countdown(seconds: number): string {
  const whole = Math.max(0, Math.ceil(seconds));
  if (whole >= DAY) return `${Math.floor(whole / DAY)} d ${Math.floor((whole % DAY) / 3600)} h`;
  const pad = (part: number) => `${part}`.padStart(2, "0");
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
}

/** The largest unit of which `seconds` is a whole number. */
export const unitOf = (seconds: number) =>
  UNITS.find(([, size]) => seconds >= size && seconds % size === 0) ?? UNITS[3];

export function length(seconds: number): string {
  const [name, size] = unitOf(seconds);
  return `${seconds / size} ${name}${seconds === size ? "" : "s"}`;
}
