const formats = new Map<number, Intl.NumberFormat>();

/** For people: digits grouped, and an exponent only for the very small or large. */
export function formatNumber(value: number, digits = 7): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e18)) return value.toExponential(3);
  // Making a format costs far more than using one.
  const kept = size >= 10 ** digits ? 0 : digits;
  const format =
    formats.get(kept) ??
    new Intl.NumberFormat('en-GB', kept ? { maximumSignificantDigits: kept } : { maximumFractionDigits: 0 });
  formats.set(kept, format);
  return format.format(value + 0);
}

/** An end of a proven interval, rounded outwards so that it stays true. */
export function formatBound(value: number, side: 'lower' | 'upper', digits: number): string {
  const step = Math.min(1, 10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) + 1 - digits));
  const steps = Number((value / step).toFixed(4));
  return formatNumber(step * (side === 'lower' ? Math.floor(steps) : Math.ceil(steps)), digits);
}

/** For a column of amounts that are read against each other. */
export function formatFixed(value: number, decimals: number): string {
  const options = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return (Number(value.toFixed(decimals)) + 0).toLocaleString('en-GB', options);
}

export function formatPercent(share: number): string {
  const percent = 100 * share;
  if (percent >= 1e4) return '>9999%';
  if (percent >= 100) return `${Math.round(percent)}%`;
  return `${percent !== 0 && Math.abs(percent) < 1e-3 ? percent.toExponential(0) : Number(percent.toPrecision(3))}%`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 600) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function sum(values: Iterable<number | null>): number {
  let total = 0;
  for (const value of values) total += value ?? 0;
  return total;
}

/** Unlike `Math.max(...values)`, for lists of any length. */
export function range(values: Iterable<number | null>): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) if (value !== null) [min, max] = [Math.min(min, value), Math.max(max, value)];
  return { min, max };
}

export function largest(values: Iterable<number | null>): number {
  const { min, max } = range(values);
  return Math.max(0, -min, max);
}
