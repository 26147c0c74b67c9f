import { sharedInstance, withoutFarBounds } from '@centrecut/lp';
import { RowWriter } from '@centrecut/program';
import { masterProgram, moneyUnit, withRows } from '../master/master-rows.ts';
import { nearestFeasible } from '../master/projection.ts';
import type { Centre, Level, StabilisedMaster, Stabiliser } from './stabiliser.ts';

/** Presolve or crossover would move the answer to a vertex. */
const INTERIOR_POINT = { solver: 'ipm', presolve: 'off', run_crossover: 'off', ipm_iteration_limit: 200 };

/** The centre as published: an interior-point solve of the level set with no objective, cold every time. */
export class HighsCentre implements Stabiliser {
  readonly estimatesLower = false;

  constructor(private readonly master: StabilisedMaster) {}

  async centreOf({ lower, upper, gamma }: Level): Promise<Centre | undefined> {
    const { shape, cuts, box } = this.master;
    const unit = moneyUnit(Math.max(Math.abs(upper), upper - lower));
    const master = masterProgram(shape, cuts, unit, box);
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
    const instance = await sharedInstance();
    const rough = instance.with(withoutFarBounds(levelSet), INTERIOR_POINT, (model) =>
      model.run() === 'optimal' || model.hasFeasiblePoint() ? model.solution().colValue : undefined,
    );
    // An interior-point solver meets the rows less exactly than a plan must.
    const own = { ...shape.own, colLower: box.colLower, colUpper: box.colUpper };
    const point = rough && nearestFeasible(instance, own, rough.slice(0, own.cost.length));
    return point && { point, lowerEstimate: lower };
  }
}
