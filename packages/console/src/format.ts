const whole = new Intl.NumberFormat("en");
const brief = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const relative = new Intl.RelativeTimeFormat("en", { numeric: "auto" });
const calendar = new Intl.DateTimeFormat("en", { month: "short", day: "numeric", timeZone: "UTC" });

const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];
const TIME_UNITS = [
  ["year", 365 * 86_400],
  ["month", 30 * 86_400],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

export function count(value: number): string {
  return whole.format(value);
}

export function bytes(value: number): string {
  const power = Math.floor(Math.log10(Math.max(1, Number(value.toPrecision(3)))) / 3);
  return `${brief.format(value / 1000 ** power)} ${BYTE_UNITS[power]}`;
}

/** `day` is a date in UTC, such as 2026-03-01. */
export function shortDay(day: string): string {
  return calendar.format(new Date(day));
}

export function fromNow(time: number): string {
  // oxlint-disable-next-line no-restricted-properties -- a browser has no other clock
  const seconds = (time - Date.now()) / 1000;
  const [unit, size] = TIME_UNITS.find(([, length]) => Math.abs(seconds) >= length) ?? ["second", 1];
  return relative.format(Math.round(seconds / size), unit);
}
