import { quoted } from '@centrecut/tables';
import { type Lines } from '../text/lines.ts';

export function readProbability(lines: Lines, word: string): number {
  const probability = lines.finite(word);
  if (probability < 0 || probability > 1 + 1e-6) lines.fail(`The probability ${quoted(word)} is not between 0 and 1.`);
  if (probability === 0) lines.warn('impossible', 'Outcomes of probability 0, such as this one, are left out.');
  return probability;
}

/** Files round their probabilities, often to three decimals; a sum further from 1 than that explains is a mistake. */
export function rescaled(lines: Lines, probabilities: number[], subject: string, line: number): number[] {
  const sum = probabilities.reduce((total, probability) => total + probability, 0);
  const says = `The probabilities of ${subject} sum to ${Number(sum.toPrecision(9))}`;
  const allowed = Math.max(0.0201, Math.min(0.25, probabilities.length * 5e-4));
  if (Math.abs(sum - 1) > allowed) lines.fail(`${says}. Make them sum to 1.`, line);
  if (Math.abs(sum - 1) > 1e-8) lines.warn('sum', `${says}. Each distribution is rescaled to sum to 1.`, line);
  return probabilities.map((probability) => probability / sum);
}
