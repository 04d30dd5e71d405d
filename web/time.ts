const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

export function timeAgo(time: string): string {
  const elapsed = Date.now() - Date.parse(time);
  const unit = UNITS.find(([, length]) => elapsed >= length);
  if (!unit) return "just now";
  return new Intl.RelativeTimeFormat().format(-Math.floor(elapsed / unit[1]), unit[0]);
}

export function shortDate(date: Date): string {
  return date.toLocaleDateString(undefined, { month: "short", day: "numeric" });
}

/** As in the message list: the time of day for today, and otherwise the date. */
export function timeOrDate(time: string): string {
  const date = new Date(time);
  if (date.toDateString() !== new Date().toDateString()) return shortDate(date);
  return date.toLocaleTimeString(undefined, { timeStyle: "short" });
}
