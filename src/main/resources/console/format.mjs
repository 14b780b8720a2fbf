// Values in words.
export const UNITS = { days: 86_400_000, hours: 3_600_000, minutes: 60_000, seconds: 1000, milliseconds: 1 };

const KINDS = {
  genesis: "Start of the log",
  "anchor-target": "Anchor target",
  feed: "Feed",
  terms: "Terms",
  suspension: "Suspension",
  reinstatement: "Reinstatement",
  closure: "Closure",
  preparation: "Dataset",
  delivery: "Delivery",
  derivative: "Derivative",
  distribution: "Distribution",
  upgrade: "Upgrade",
  withdrawal: "Withdrawal",
  credit: "Credit",
  skip: "Skip",
  move: "Move",
  "key-epoch": "Key epoch",
  "feed-mark": "Mark change",
};

/** Receipts give a record's exact kind, and lists give the part that it plays. */
export const baseKind = (kind) => ({ "terms-v2": "terms", "delivery-v2": "delivery", folder: "preparation" })[kind] ?? kind;

export const kind = (name) => KINDS[baseKind(name)] ?? name;

const MOMENT = new Intl.DateTimeFormat("en", {
  year: "numeric", month: "short", day: "numeric",
  hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23", timeZoneName: "short",
});
const DAY = new Intl.DateTimeFormat("en", { month: "short", day: "numeric" });
const RELATIVE = new Intl.RelativeTimeFormat("en");

export const number = (value) => value.toLocaleString("en");
export const count = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;
export const moment = (time) => MOMENT.format(time);
export const day = (time) => DAY.format(time);
export const date = (time) => new Date(time).toISOString().slice(0, 10);
export const short = (hex) => `${hex.slice(0, 8)}…${hex.slice(-4)}`;
export const capital = (word) => word[0].toUpperCase() + word.slice(1);

/** Rounds towards now, so that a deadline never looks further off than it is. */
export function relative(time, now) {
  const [unit, size] = Object.entries(UNITS).find(([, size]) => Math.abs(time - now) >= size && size > 1) ?? [];
  return unit ? RELATIVE.format(Math.trunc((time - now) / size), unit) : "just now";
}

/** A duration as [amount, unit], in the largest unit that is exact. */
export function inUnits(millis) {
  const [unit, size] = Object.entries(UNITS).find(([, size]) => millis % size === 0);
  return [millis / size, unit];
}

export function duration(millis) {
  const [amount, unit] = inUnits(millis);
  return count(amount, unit.slice(0, -1));
}

export const LAST_DAY = "9999-12-31";

/** The last day that terms include. `until` is the first instant after it. */
export const lastDay = (until) => date(Math.min(until - 1, Date.parse(LAST_DAY)));

export function end(until) {
  if (until > Date.parse(LAST_DAY) + UNITS.days) return `After ${LAST_DAY}`;
  return until % UNITS.days === 0 ? `Through ${lastDay(until)} (UTC)` : `At ${new Date(until).toISOString()}`;
}

export function bytes(size) {
  if (size < 1000) return count(size, "byte");
  const power = Math.min(4, Math.floor(Math.log10(size) / 3));
  return `${(size / 1000 ** power).toFixed(1)} ${["kB", "MB", "GB", "TB"][power - 1]}`;
}

export function mark({ type, columns, psnr }) {
  if (type === "table") return `Table: ${columns.map(({ name, sigma }) => `${name} (σ ${sigma})`).join(", ")}`;
  if (type === "image") return `Image, at ${psnr} dB`;
  return type === "opaque" ? "Opaque: not marked" : capital(type);
}
