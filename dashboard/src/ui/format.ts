const UNITS = [
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
  ["second", 1],
] as const;

/** The currencies whose amounts Stripe does not give in hundredths. */
const STRIPE_DECIMALS: [number, string[]][] = [
  [0, ["bif", "clp", "djf", "gnf", "jpy", "kmf", "krw", "mga", "pyg", "rwf", "vnd", "vuv", "xaf", "xof", "xpf"]],
  [3, ["bhd", "jod", "kwd", "omr", "tnd"]],
];

export const formatNumber = (value: number): string => value.toLocaleString("en");

export const countOf = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/** In the largest unit that is exact. */
export function formatDuration(seconds: number): string {
  const [unit, size] = UNITS.find(([, each]) => seconds % each === 0) ?? UNITS[3];
  return countOf(seconds / size, unit);
}

export function formatRelative(time: string | number): string {
  const seconds = (new Date(time).getTime() - Date.now()) / 1000;
  if (Math.abs(seconds) < 10) return "just now";
  const [unit, size] = UNITS.find(([, each]) => Math.abs(seconds) >= each) ?? UNITS[3];
  return new Intl.RelativeTimeFormat("en").format(Math.round(seconds / size), unit);
}

export function formatTime(time: string | number): string {
  return new Date(time).toLocaleString("en", { dateStyle: "medium", timeStyle: "medium", hourCycle: "h23" });
}

export function formatMoney(amount: number, currency: string): string {
  const format = new Intl.NumberFormat("en", { style: "currency", currency, trailingZeroDisplay: "stripIfInteger" });
  const decimals = STRIPE_DECIMALS.find(([, codes]) => codes.includes(currency))?.[0] ?? 2;
  return format.format(amount / 10 ** decimals);
}

/** `dead_letter` and `REQUIRES_TRIAGE` as people would write them. */
export function humanize(word: string): string {
  const spaced = word.replace(/[_-]/g, " ").toLowerCase();
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

/** The end, because an organization's ids all start alike. */
export const shortId = (id: string): string => `…${id.slice(-8)}`;
