import { sumOf } from '../model/amount.ts';
import { NEGLIGIBLE, type Solved } from './balance.ts';
import { Hours } from './hourly.ts';
import type { Trades } from './market/trades.ts';
import { atNode, type CaseMetadata, type OperationMetadata } from './metadata.ts';
import type { EnergyRow, IndicatorRow, OutputRow, ReservoirRow } from './summary.ts';

/** Less than a kilowatt unserved is the solver's rounding, and makes no hour count. */
const NOTICED_SHEDDING = 1e-3;

function unservedHours(operation: OperationMetadata, solved: Solved, carrier: string): number {
  const sheds = operation.buses
    .filter((bus) => bus.carrier === carrier)
    .flatMap(({ flows }) => flows.filter(({ activity }) => operation.activities[activity].kind === 'shed'));
  return sumOf(operation.blocks, (block) => {
    const hours = new Hours(operation, block, solved);
    let count = 0;
    for (let hour = 0; hour < block.hours; hour++) {
      if (sheds.some(({ activity }) => hours.activity(activity, hour) > NOTICED_SHEDDING)) count++;
    }
    return block.probability * block.weight * count;
  });
}

/** The figures that are asked for first, from the node's own rows. */
export function indicatorRows(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  solved: Solved,
  {
    energy,
    outputs,
    reservoirs,
    trades,
  }: { energy: EnergyRow[]; outputs: OutputRow[]; reservoirs: ReservoirRow[]; trades?: Trades[] },
): IndicatorRow[] {
  const renewables = new Set(metadata.assumptions?.renewables);
  return metadata.outline.carriers.flatMap((carrier) => {
    const balance = energy.filter((row) => row.carrier === carrier);
    if (balance.length === 0) return [];
    const flow = (wanted: EnergyRow['flow']): number => sumOf(balance, (row) => (row.flow === wanted ? row.energy : 0));
    const generators = outputs.filter((row) => row.carrier === carrier && row.kind === 'generator');
    const makers = [...generators, ...reservoirs.filter((row) => row.carrier === carrier)];
    const [demand, unserved] = [0 - flow('demand'), flow('shed')];
    const loads = trades?.flatMap((own, bus) => (operation.buses[bus].carrier === carrier ? own.loads : []));
    const unknownHours = unserved > NEGLIGIBLE ? null : 0;
    return {
      ...atNode(metadata, operation.node),
      carrier,
      demand,
      generation: sumOf(makers, ({ output }) => output),
      renewable: sumOf(makers, ({ name, output }) => (renewables.has(name) ? output : 0)),
      curtailed: sumOf(generators, ({ curtailed }) => curtailed ?? 0),
      unserved,
      givenUp: flow('given-up'),
      shifted: flow('shifted-away'),
      unservedHours: trades ? unservedHours(operation, solved, carrier) : unknownHours,
      meanPrice: loads && demand > NEGLIGIBLE ? sumOf(loads, (money) => -money) / demand : null,
    };
  });
}
