import { InvalidArgumentError } from 'commander';

const QUANTITY = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([a-z%]*)$/;

/** A number that is not negative, times the factor of its unit; NaN for anything else. */
function quantity(text: string, units: Record<string, number>): number {
  const match = QUANTITY.exec(text.trim().toLowerCase());
  const value = match && Object.hasOwn(units, match[2]) ? Number(match[1]) * units[match[2]] : NaN;
  return Number.isFinite(value) ? value : NaN;
}

function demand(value: number, isValid: boolean, advice: string): number {
  if (!isValid) throw new InvalidArgumentError(advice);
  return value;
}

export function parseGap(text: string): number {
  const gap = quantity(text, { '': 1, '%': 0.01 });
  return demand(gap, gap >= 0, 'Give a share such as 1e-3 or 0.001, or a percentage such as 0.1%.');
}

export function parseShare(text: string): number {
  const share = quantity(text, { '': 1, '%': 0.01 });
  return demand(share, share <= 1, 'Give a share from 0 to 1, such as 0.95 or 95%.');
}

export function parseSeconds(text: string): number {
  const seconds = quantity(text, { '': 1, s: 1, m: 60, min: 60, h: 3600, d: 86_400 });
  return demand(seconds, seconds > 0, 'Give seconds above zero, or a time such as 90s, 30m or 2h.');
}

export function parseBytes(text: string): number {
  const [m, g] = [2 ** 20, 2 ** 30];
  const bytes = Math.round(quantity(text, { m, mb: m, mi: m, mib: m, g, gb: g, gi: g, gib: g }));
  return demand(bytes, bytes >= m, 'Give a size with its unit, such as 512MB or 8GB.');
}

export function wholeNumber(least: number, most = 2 ** 32 - 1): (text: string) => number {
  return (text) => {
    const value = quantity(text, { '': 1 });
    const isValid = Number.isInteger(value) && value >= least && value <= most;
    return demand(value, isValid, `Give a whole number ${value > most ? `up to ${most}` : `of ${least} or more`}.`);
  };
}

export function parsePath(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a path.');
  return text;
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
