import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import { amountAt, sumOf } from '../model/amount.ts';
import type { OperatingCost } from '../model/operation.ts';
import { MONEY_UNIT } from '../model/strategy.ts';
import { balanceOf, meanYear, NEGLIGIBLE, type Solved, type Interval } from './balance.ts';
import { grouped } from './grouping.ts';
import { atNode, type CaseMetadata, type OperationMetadata } from './metadata.ts';
import type { Co2Row, CostRow, EmissionRow, EnergyRow, ShedRow, Summary } from './summary.ts';

function energyRows(metadata: CaseMetadata, operation: OperationMetadata, year: Interval): EnergyRow[] {
  const at = atNode(metadata, operation.node);
  return operation.buses.flatMap((bus) =>
    grouped(balanceOf(metadata, operation, bus, year), ({ flow, name }) => [flow, name])
      .map((lines) => {
        const [{ flow, name, group }] = lines;
        const energy = sumOf(lines, ({ value }) => value);
        return { ...at, region: bus.region, carrier: bus.carrier, flow, name, group, energy };
      })
      .filter(({ energy }) => Math.abs(energy) > NEGLIGIBLE),
  );
}

function shedRows(rows: EnergyRow[]): ShedRow[] {
  return rows
    .filter(({ flow }) => flow === 'shed')
    .map(({ node, year, probability, region, carrier, energy }) => {
      const local = rows.filter((row) => row.flow === 'demand' && row.region === region && row.carrier === carrier);
      return { node, year, probability, region, carrier, energy, demand: sumOf(local, (row) => -row.energy) };
    });
}

function emissionRows(metadata: CaseMetadata, operation: OperationMetadata, year: Interval): EmissionRow[] {
  const row = (asset: number, emitted: number, captured: number): EmissionRow => {
    const { name, group, region } = metadata.assets[asset];
    return { ...atNode(metadata, operation.node), name, group, region, emitted, captured };
  };
  const sources = [
    ...operation.activities.flatMap(({ asset, emitted = 0, captured = 0 }, index) =>
      asset === undefined || (emitted === 0 && captured === 0)
        ? []
        : { asset, emitted: emitted * year.activity(index), captured: captured * year.activity(index) },
    ),
    ...operation.steadyEmissions.map(({ asset, amount }) => ({
      asset,
      emitted: amountAt(amount, year.plan),
      captured: 0,
    })),
  ];
  // Listed units of one plant can run apart.
  return grouped(sources, ({ asset }) => [asset])
    .map((own) =>
      row(
        own[0].asset,
        sumOf(own, ({ emitted }) => emitted),
        sumOf(own, ({ captured }) => captured),
      ),
    )
    .filter(({ emitted, captured }) => Math.abs(emitted) + captured > NEGLIGIBLE);
}

function shadowPrice({ co2: { cap, rows }, yearlyWeight }: OperationMetadata, duals?: Float64Array): number | null {
  if (cap === null || !duals) return null;
  return Math.max(0, (sumOf(rows, (row) => -duals[row]) * MONEY_UNIT) / (HOURS_PER_YEAR * yearlyWeight));
}

function costRows(metadata: CaseMetadata, operation: OperationMetadata, year: Interval): CostRow[] {
  const at = atNode(metadata, operation.node);
  return operation.activities.flatMap(({ asset, costs = {}, hourlyCosts = [] }, index) => {
    if (year.activity(index) === 0) return [];
    const { name = '', group = '' } = asset === undefined ? {} : metadata.assets[asset];
    const steady = Object.entries(costs).map(([part, price]) => ({
      part: part as OperatingCost,
      price,
      output: index,
    }));
    return [...steady, ...hourlyCosts].map(({ part, price, output }) => ({
      ...at,
      part,
      name,
      group,
      cost: price * (operation.yearlyWeight * year.activity(output)),
    }));
  });
}

/** One node's operation in a mean year. */
export function operationRows(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  solved: Solved,
): Pick<Summary, 'energy' | 'shed' | 'emissions' | 'costs'> & { co2: Co2Row } {
  const year = meanYear(operation, solved);
  const energy = energyRows(metadata, operation, year);
  const emissions = emissionRows(metadata, operation, year);
  const excess = operation.activities.findIndex(({ kind }) => kind === 'excess');
  const co2 = {
    ...atNode(metadata, operation.node),
    emitted: sumOf(emissions, ({ emitted }) => emitted),
    captured: sumOf(emissions, ({ captured }) => captured),
    cap: operation.co2.cap,
    excess: excess < 0 ? 0 : year.activity(excess),
    price: operation.co2.price,
    shadowPrice: shadowPrice(operation, solved.masterDuals),
  };
  return { energy, shed: shedRows(energy), emissions, co2, costs: costRows(metadata, operation, year) };
}
