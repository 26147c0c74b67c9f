import type { Demand } from '../case/case.ts';
import { ANY, NOT_NEGATIVE, POSITIVE, SHARE, type Checker } from './checker.ts';

export function checkFlexibleDemand(checker: Checker, path: string, { region, curtail, shift }: Demand): void {
  if (curtail) {
    const at = `${path}.curtail`;
    checker.values(at, curtail, { price: ANY, share: SHARE });
    checker.refers(`${at}.priceProfile`, 'series', curtail.priceProfile);
    checker.factor(at, { ...curtail, region }, ['priceProfile', 'priceColumn'], ANY);
    checker.needs(at, curtail, 'priceProfile', ['priceColumn']);
    if ((curtail.price ?? curtail.priceProfile) === undefined) {
      checker.problem(at, 'Say what a MWh of this demand is worth: give price or priceProfile.');
    }
  }
  if (!shift) return;
  checker.values(`${path}.shift`, shift, { share: SHARE, hours: POSITIVE, cost: NOT_NEGATIVE, maxRise: NOT_NEGATIVE });
  if (curtail && checker.greatest(curtail.share ?? 1) + checker.greatest(shift.share) > 1 + 1e-12) {
    checker.problem(
      `${path}.shift.share`,
      'What can move and what can be given up add up to more than the demand: lower this share, or curtail.share, which is 1 unless given.',
    );
  }
}
