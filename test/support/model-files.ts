import loadHighs from 'highs';
import { undecomposed } from '@centrecut/program';
import { modelData } from '../../packages/lp/src/model.ts';

export { folderWith } from './folder-with.ts';

const highs = await loadHighs();
const STATUSES = { 7: 'optimal', 8: 'infeasible', 10: 'unbounded' };

function solved(load, valueOf = (value) => value) {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0, presolve: 'off' });
    load(model);
    const { modelStatus } = model.run();
    const status = STATUSES[modelStatus] ?? `status ${modelStatus}`;
    return status === 'optimal' ? valueOf(model.getObjectiveValue()) : status;
  } finally {
    model.dispose();
  }
}

/** A program's optimum in its own units and sense, or its status, with no decomposition. */
export function optimumOf(program) {
  const load = (model) => model.passModel(modelData(undecomposed(program)));
  return solved(load, (value) => (value + program.master.offset) * program.objectiveScale);
}

/** The same for a file's text, through HiGHS's own reader. */
export function optimumOfText(format: 'mps' | 'lp', data: string) {
  return solved((model) => model.readModel({ format, data }));
}

/** Order x at 1; sell s ≤ x at 3, up to the demand. Demand is 10, 20 or 30: x = 20 earns 3 × 17.5 − 20 = 32.5. */
export const NEWSVENDOR = {
  'news.cor': `NAME          NEWS
ROWS
 N  COST
 L  BUDGET
 L  STOCK
 L  DEMAND
COLUMNS
    X         COST               1.0   BUDGET             1.0
    X         STOCK             -1.0
    S         COST              -3.0   STOCK              1.0
    S         DEMAND             1.0
RHS
    RHS       BUDGET           100.0   DEMAND            15.0
ENDATA
`,
  'news.tim': `TIME          NEWS
PERIODS
    X         BUDGET                   ORDER
    S         STOCK                    SELL
ENDATA
`,
  'news.sto': `STOCH         NEWS
INDEP         DISCRETE
    RHS       DEMAND            10.0   SELL              0.25
    RHS       DEMAND            20.0   SELL              0.50
    RHS       DEMAND            30.0   SELL              0.25
ENDATA
`,
};

function week(demand: number) {
  return `NAME week
ROWS
 N cost
 G load
COLUMNS
 shed cost 5 load 1
 plant load 1
RHS
 rhs load ${demand}
BOUNDS
 UP bnd plant 0
ENDATA
`;
}

/** A plant costs 3 a MW in units of 4 MW; shedding costs 5 in each of two weeks, of 6 and 9 MW. Best: 8 MW, for 29. */
export const TWO_WEEKS = {
  'master.mps': `NAME master
ROWS
 N cost
 E size
COLUMNS
 units size -4
 plant cost 3 size 1
BOUNDS
 UI bnd units 5
 UP bnd plant 20
ENDATA
`,
  'week1.mps': week(6),
  'week2.mps': week(9),
  'structure.txt': 'master plant 1\nweek1.mps plant 1\nweek2.mps plant 1\n',
};
