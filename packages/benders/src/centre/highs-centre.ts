import { sharedInstance } from '@centrecut/lp';
import { RowWriter } from '@centrecut/program';
import type { CutStore } from '../cut-store.ts';
import { cleanPoint, masterProgram, moneyUnit, withRows, type MasterShape } from '../master/master-rows.ts';
import type { Level, Proposal, Stabiliser } from './stabiliser.ts';

/** Presolve or crossover would move the answer to a vertex. */
const INTERIOR_POINT = { solver: 'ipm', presolve: 'off', run_crossover: 'off', ipm_iteration_limit: 200 };

/** The centre as published: an interior-point solve of the level set with no objective, cold every time. */
export class HighsCentre implements Stabiliser {
  readonly estimatesLower = false;

  constructor(
    private readonly shape: MasterShape,
    private readonly store: CutStore,
    private readonly fixed?: Float64Array,
  ) {}

  async propose({ lower, upper, gamma }: Level): Promise<Proposal | undefined> {
    const { shape } = this;
    const unit = moneyUnit(Math.max(Math.abs(upper), upper - lower));
    const master = masterProgram(shape, this.store.cuts, unit, this.fixed);
    const row = new RowWriter();
    master.cost.forEach((cost, j) => cost !== 0 && row.add(j, cost));
    row.endRow();
    const level = (lower + gamma * (upper - lower) - shape.offset) / unit;
    const levelRow = {
      matrix: row.finish(master.cost.length),
      lower: Float64Array.of(-Infinity),
      upper: Float64Array.of(level),
    };
    const levelSet = withRows({ ...master, cost: master.cost.map(() => 0) }, levelRow);
    return (await sharedInstance()).with(levelSet, INTERIOR_POINT, (model) => {
      if (model.run() !== 'optimal' && !model.hasFeasiblePoint()) return undefined;
      return {
        point: cleanPoint(shape.own, model.solution().colValue, this.fixed !== undefined),
        lowerEstimate: lower,
      };
    });
  }
}
