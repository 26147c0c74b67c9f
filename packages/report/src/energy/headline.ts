import type { Tile } from '../content.ts';
import { formatNumber, formatPercent, sum } from '../numbers.ts';
import { inUnits, scaleFor, YEARLY_CO2, YEARLY_ENERGY } from '../units.ts';
import type { Plan } from './plan.ts';

const NOTABLE_SHEDDING = 1e-3;

export function emissionTiles({ summary: { co2 }, futures }: Plan): Tile[] {
  const years = futures.operatingYears;
  const emitted = years.map((year) => sum(co2.map((row) => (row.year === year ? row.probability * row.emitted : 0))));
  if (years.length === 0) return [];
  const { unit, of } = scaleFor(YEARLY_CO2, emitted, 1);
  const trend = years.length > 1 ? [`from ${formatNumber(of(emitted[0]), 3)} ${unit} in ${years[0]}`] : [];
  const detail = [...(futures.branches ? ['expected'] : []), ...trend].join('; ');
  const last = years.length - 1;
  return [{ label: `CO₂ emissions in ${years[last]}`, value: formatNumber(of(emitted[last]), 3), unit, detail }];
}

export function sheddingCautions({ summary: { carriers, shed, energy }, futures }: Plan): string[] {
  return carriers.flatMap((carrier) => {
    const demands = energy.filter((row) => row.flow === 'demand' && row.carrier === carrier);
    const years = futures.operatingYears.map((year) => {
      const expected = (rows: typeof demands | typeof shed): number =>
        sum(rows.map((row) => (row.year === year && row.carrier === carrier ? row.probability * row.energy : 0)));
      return { year, unserved: expected(shed), share: expected(shed) / -expected(demands) };
    });
    const worst = years.filter(({ share }) => share > NOTABLE_SHEDDING).sort((a, b) => b.share - a.share)[0];
    if (!worst) return [];
    const amount = inUnits(YEARLY_ENERGY, worst.unserved, 3);
    return `Some demand for ${carrier} is not served, most in ${worst.year}: on average ${formatPercent(worst.share)} of it (${amount}).`;
  });
}
