import type { Interval } from '@centrecut/analysis';
import { formatNumber } from '../terminal/terminal.ts';

const MAGNITUDES = [
  [1e10, 1e9, 'billion '],
  [1e7, 1e6, 'million '],
] as const;
const DIGITS = 8;

/** Writes a study's money in one unit and with the same decimals, so that its figures can be read against each other. */
export class Money {
  /** Such as `million EUR`; empty for a program with no currency. */
  readonly unit: string;
  private readonly size: number;
  private readonly decimals: number;

  constructor(figures: (number | null)[], currency?: string) {
    const largest = figures.reduce<number>((most, figure) => Math.max(most, Math.abs(figure ?? 0)), 0);
    const [, size, word] = (currency === undefined ? undefined : MAGNITUDES.find(([from]) => largest >= from)) ?? [
      0,
      1,
      '',
    ];
    this.unit = currency === undefined ? '' : word + currency;
    this.size = size;
    const whole = largest === 0 ? DIGITS : Math.floor(Math.log10(largest / size)) + 1;
    this.decimals = Math.min(Math.max(DIGITS - whole, 0), 20);
  }

  text(value: number | null, round = Math.round): string {
    if (value === null) return '-';
    if (Math.abs(value) >= 1e18 * this.size) return formatNumber(value / this.size);
    const { decimals } = this;
    const rounded = round((value / this.size) * 10 ** decimals) / 10 ** decimals + 0;
    return rounded.toLocaleString('en-GB', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  }

  /** Rounded outwards, so that what is printed is still proven. */
  interval({ lower, upper }: Interval): string {
    if (lower === null) return upper === null ? '' : `at most ${this.text(upper, Math.ceil)}`;
    if (upper === null) return `at least ${this.text(lower, Math.floor)}`;
    if (((upper - lower) / this.size) * 10 ** this.decimals < 0.1) return 'exact';
    return `${this.text(lower, Math.floor)} to ${this.text(upper, Math.ceil)}`;
  }
}
