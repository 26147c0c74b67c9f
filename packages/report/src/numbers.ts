const formats = new Map<string, Intl.NumberFormat>();

/** Making a format costs far more than using one. */
function formatOf(key: string, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  const format = formats.get(key) ?? new Intl.NumberFormat('en-GB', options);
  formats.set(key, format);
  return format;
}

/** For people: digits grouped, and an exponent only for the very small or large. */
export function formatNumber(value: number, digits = 7): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e18)) return value.toExponential(3);
  if (size >= 10 ** digits) return formatFixed(value, 0);
  return formatOf(`${digits} digits`, { maximumSignificantDigits: digits }).format(value + 0);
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
  return formatOf(`${decimals} decimals`, options).format(Number(value.toFixed(decimals)) + 0);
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
  for (const value of values) {
    if (value === null) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return { min, max };
}

export function largest(values: Iterable<number | null>): number {
  const { min, max } = range(values);
  return Math.max(0, -min, max);
}
