import { validateProgram } from '@centrecut/program';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { folderWith, optimumOf, optimumOfText } from '../../../../test/support/model-files.ts';
import { readProgramFiles } from '../program-files.ts';
import { readSmps } from './read-smps.ts';

/* A store over several stages: buy B at a price, meet the demand, and keep the rest K at 1 a unit. */
function storeFiles(stageCount, stoch, bounds = '') {
  const each = (line) => Array.from({ length: stageCount }, (_, t) => `${line(t)}\n`).join('');
  const carried = (t) => (t + 1 < stageCount ? `\n K${t} D${t + 1} 1` : '');
  const columns = each((t) => ` B${t} C 2 D${t} 1\n K${t} C 1 D${t} -1${carried(t)}`);
  return folderWith({
    'a.cor': `NAME\nROWS\n N C\n${each((t) => ` E D${t}`)}COLUMNS\n${columns}BOUNDS\n${bounds}ENDATA`,
    'a.tim': `TIME\nPERIODS\n${each((t) => ` B${t} D${t} T${t}`)}ENDATA`,
    'a.sto': `STOCH\n${stoch}\nENDATA`,
  });
}

const sharesOf = (nodes) => nodes.map(({ weight }) => weight / nodes.reduce((sum, node) => sum + node.weight, 0));

/** The deterministic equivalent, node by node, in LP format. */
function byHand(children) {
  const [costs, rows] = [[], []];
  const visit = ({ price, demand, children: next }, probability, parent) => {
    const n = rows.length;
    costs.push(`${probability * price} b${n} + ${probability} k${n}`);
    rows.push(`d${n}: b${n} - k${n} ${parent === undefined ? '' : `+ k${parent}`} = ${demand}`);
    sharesOf(next).forEach((share, k) => visit(next[k], probability * share, n));
  };
  visit({ price: 2, demand: 0, children }, 1);
  return optimumOfText('lp', `min\n${costs.join('\n+ ')}\nst\n${rows.join('\n')}\nend`);
}

/** A first child carries its parent's scenario on, and each other child branches off it. */
function asScenarios(children) {
  const scenarios = [];
  const visit = (nodes, stage, probability, current) => {
    if (nodes.length === 0) current.probability = probability;
    sharesOf(nodes).forEach((share, k) => {
      const own =
        k === 0 && current
          ? current
          : { name: `S${scenarios.length}`, parent: current?.name ?? 'ROOT', stage, lines: '' };
      if (own !== current) scenarios.push(own);
      own.lines += ` RHS D${stage} ${nodes[k].demand}\n B${stage} C ${nodes[k].price}\n`;
      visit(nodes[k].children, stage + 1, probability * share, own);
    });
  };
  visit(children, 1, 1);
  return `SCENARIOS\n${scenarios.map((s) => ` SC ${s.name} ${s.parent} ${s.probability} T${s.stage}\n${s.lines}`).join('')}`;
}

const outcome = { price: fc.integer({ min: 1, max: 12 }), demand: fc.nat(9), weight: fc.integer({ min: 1, max: 4 }) };
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const trees = (depth) => (depth === 0 ? fc.constant([]) : some(fc.record({ ...outcome, children: trees(depth - 1) })));

it('gives any tree of scenarios the optimum of its deterministic equivalent', () => {
  const property = fc.property(
    fc.integer({ min: 2, max: 3 }).chain((depth) => fc.tuple(fc.constant(depth), trees(depth))),
    ([depth, tree]) => {
      const { program } = readProgramFiles(storeFiles(depth + 1, asScenarios(tree)));
      validateProgram(program);
      expect(program.blocks).toHaveLength(tree.length);
      expect(optimumOf(program)).toBeCloseTo(byHand(tree), 7);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('does so for blocks that are independent between stages, listed in any order', () => {
  const property = fc.property(fc.array(some(fc.record(outcome)), { minLength: 2, maxLength: 3 }), (stages) => {
    const blocks = stages.map((nodes, t) =>
      sharesOf(nodes).map(
        (share, k) => ` BL L${t} unknown ${share}\n RHS D${t + 1} ${nodes[k].demand}\n B${t + 1} C ${nodes[k].price}\n`,
      ),
    );
    const { program } = readProgramFiles(
      storeFiles(stages.length + 1, `BLOCKS\n${blocks.toReversed().flat().join('')}`),
    );
    const tree = stages.reduceRight((children, nodes) => nodes.map((node) => ({ ...node, children })), []);
    expect(program.templates).toHaveLength(1);
    expect(optimumOf(program)).toBeCloseTo(byHand(tree), 7);
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

/** The last stage's demand is 0 or 10, and buying then costs 8: it pays to buy earlier, at 2 + 1. */
const lateDemand = (period) => `INDEP DISCRETE\n RHS D2 0 ${period} .5\n RHS D2 10 ${period} .5\n B2 C 8 1`;

it('lets a decision know only what its period knows', () => {
  expect(optimumOf(readProgramFiles(storeFiles(3, lateDemand('T2'))).program)).toBeCloseTo(35, 9);
  expect(optimumOf(readProgramFiles(storeFiles(3, lateDemand('T1'))).program)).toBeCloseTo(15, 9);
  const offRoot = 'SCENARIOS\n SC A ROOT .5 T2\n SC B ROOT .5 T2\n RHS D2 10\n B2 C 8';
  expect(optimumOf(readProgramFiles(storeFiles(3, offRoot)).program)).toBeCloseTo(35, 9);
});

it('has the mean path and each path alone', () => {
  const { stochastic } = readSmps(storeFiles(3, lateDemand('T2')));
  expect(optimumOf(stochastic.expectedValueProgram())).toBeCloseTo(15, 9);
  expect([...stochastic.singleScenarios()].map(({ program }) => optimumOf(program))).toEqual([0, 30]);
});

it('samples a tree that branches at every random stage', () => {
  const { stochastic } = readSmps(storeFiles(3, 'INDEP UNIFORM\n RHS D1 0 9\n RHS D2 0 9'));
  const { blocks, templates } = stochastic.program({ samples: 100 });
  expect([blocks.length, templates[0].rowLower.length]).toEqual([10, 1 + 10]);
  expect([...stochastic.singleScenarios({ samples: 100 })]).toHaveLength(100);
  expect(() => stochastic.program({ samples: 2, wholeSubtrees: true })).toThrow(/limit/);
});

it('keeps whole subtrees on request', () => {
  const { stochastic } = readSmps(storeFiles(3, `INDEP UNIFORM\n RHS D1 0 0\n${lateDemand('T2')}`));
  const program = stochastic.program({ samples: 3, wholeSubtrees: true });
  expect([stochastic.subtreeScenarios, program.blocks.length]).toEqual([2, 3]);
  expect(optimumOf(program)).toBeCloseTo(35, 9);
});

it('refuses a scenario that differs from its parent before it branches', () => {
  const folder = storeFiles(3, 'SCENARIOS\n SC A ROOT .5 T1\n SC B A .5 T2\n RHS D1 4');
  expect(() => readProgramFiles(folder)).toThrow(/ 4: Scenario "B" branches in period "T2", but changes .*"D1"/);
});

it('keeps integers after the first stage, and asks for the method that can solve them', () => {
  const { program, defaults } = readProgramFiles(
    storeFiles(3, 'INDEP DISCRETE\n RHS D2 0.5 1', ' UI B B0 0\n UI B B1 0\n UI B B2 9\n'),
  );
  expect([optimumOf(program), defaults]).toEqual([2.5, { method: 'monolithic' }]);
});
