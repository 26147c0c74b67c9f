import type { StorageTerms } from '../case/assets.ts';
import { chargeRatioOf } from '../case/defaults.ts';
import { EFFICIENCY, NOT_NEGATIVE, SHARE } from './checker.ts';
import { checkBuilds, checkSizing, type Rules } from './sizing.ts';

export const STORE: Rules<StorageTerms> = {
  written(checker, path, terms) {
    for (const side of ['energy', 'power'] as const) checkSizing(checker, `${path}.${side}`, terms[side] ?? {});
    checker.values(path, terms, {
      powerRatio: NOT_NEGATIVE,
      chargeEfficiency: EFFICIENCY,
      dischargeEfficiency: EFFICIENCY,
      retention: SHARE,
      chargeRatio: NOT_NEGATIVE,
      inflowScale: NOT_NEGATIVE,
    });
    checker.refers(`${path}.inflow`, 'series', terms.inflow);
    if (terms.level !== 'cyclic') checker.value(`${path}.level`, terms.level, SHARE);
  },
  whole(checker, path, site) {
    if (!site.energy) checker.problem(path, 'A store needs energy: say what exists of it, or what it costs to build.');
    for (const side of ['energy', 'power'] as const) checkBuilds(checker, `${path}.${side}`, site[side] ?? {});
    checker.factor(path, site, ['inflow', 'inflowColumn'], NOT_NEGATIVE);
    checker.needs(path, site, 'inflow', ['inflowColumn', 'inflowScale']);
    if (chargeRatioOf(site) > 0) return;
    if (site.inflow === undefined) {
      checker.warn(`${path}.chargeRatio`, 'Nothing can fill this store: give it an inflow, or a chargeRatio above 0.');
    } else if (site.chargeRatio === undefined && site.chargeEfficiency !== undefined) {
      checker.warn(
        `${path}.chargeEfficiency`,
        'A store with an inflow has no pumps of itself: add chargeRatio, such as 1.',
      );
    }
  },
};
