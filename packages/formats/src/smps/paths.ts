import type { DiscreteLaw, Random, ScenarioTree, TreeNode, Uncertainty } from './uncertainty.ts';

/** One scenario. Paths come depth first, so the paths through a node of the tree follow each other. */
export interface Path {
  /** Where the stoch file gives it one. */
  name?: string;
  probability: number;
  /** The first stage at which it parts from the path before it: 1 opens a subtree under the root. */
  branch: number;
  /** By position. */
  values: Float64Array;
}

export interface Sampling {
  random: Random;
  /** By stage: how many outcomes to draw at each node. A stage with none has all its outcomes listed. */
  draws: (number | undefined)[];
}

function setValues(target: Float64Array, positions: number[], values: Float64Array): void {
  for (let k = 0; k < positions.length; k++) target[positions[k]] = values[k];
}

/** Draws an index, with these probabilities. */
function chooser(probabilities: number[], random: Random): () => number {
  let sum = 0;
  const cumulative = probabilities.map((probability) => (sum += probability));
  return () => {
    const target = random() * sum;
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > target) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

/** Sets `values` to each combination of the laws' outcomes in turn, and yields its probability. */
function* combinations(laws: DiscreteLaw[], values: Float64Array): Generator<number> {
  const chosen = laws.map(() => 0);
  for (let changed = 0; changed >= 0;) {
    let probability = 1;
    laws.forEach((law, k) => {
      if (k >= changed) setValues(values, law.positions, law.outcomes[chosen[k]]);
      probability *= law.probabilities[chosen[k]];
    });
    yield probability;
    changed = laws.length - 1;
    while (changed >= 0 && ++chosen[changed] === laws[changed].outcomes.length) chosen[changed--] = 0;
  }
}

/** What may follow a node: sets that stage's `values`, and yields the next node and its conditional probability. */
type Successors = (node: TreeNode, values: Float64Array) => Generator<[TreeNode, number]>;

function listedSuccessors({ discrete }: Uncertainty, stage: number): Successors {
  const laws = discrete.filter((law) => law.stage === stage);
  return function* (node, values) {
    for (const child of node.children) {
      for (const probability of combinations(laws, values)) yield [child, child.probability * probability];
    }
  };
}

function drawnSuccessors(uncertainty: Uncertainty, stage: number, draws: number, random: Random): Successors {
  const discrete = uncertainty.discrete
    .filter((law) => law.stage === stage)
    .map((law) => ({ law, choose: chooser(law.probabilities, random) }));
  const continuous = uncertainty.continuous
    .filter((law) => law.stage === stage)
    .map(({ position, sampler }) => ({ position, draw: sampler(random) }));
  return function* ({ children }, values) {
    const probabilities = children.map(({ probability }) => probability);
    const chooseChild = chooser(probabilities, random);
    for (let k = 0; k < draws; k++) {
      for (const { law, choose } of discrete) setValues(values, law.positions, law.outcomes[choose()]);
      for (const { position, draw } of continuous) values[position] = draw();
      yield [children[chooseChild()], 1 / draws];
    }
  };
}

/** Every scenario, or a sample. Continuous laws must lie in stages that are drawn. */
export function* pathsOf(uncertainty: Uncertainty, sampling?: Sampling): Generator<Path> {
  const { stageCount, tree } = uncertainty;
  const successors = Array.from({ length: stageCount }, (_, stage) => {
    const draws = sampling?.draws[stage];
    return draws ? drawnSuccessors(uncertainty, stage, draws, sampling.random) : listedSuccessors(uncertainty, stage);
  });
  const named = !sampling && uncertainty.discrete.length === 0;
  const values = new Float64Array(uncertainty.positions.length);
  const open = [{ rest: successors[1](tree.root, values), reached: 1 }];
  for (let branch = 1; open.length > 0;) {
    const stage = open.length;
    const next = open[stage - 1].rest.next();
    if (next.done) {
      open.pop();
      continue;
    }
    const [node, conditional] = next.value;
    const probability = open[stage - 1].reached * conditional;
    branch = Math.min(branch, stage);
    if (node.scenario) {
      setValues(values, tree.positions, node.scenario.values);
      // A product of tiny probabilities can round to 0, which no block may have for its weight.
      const weight = Math.max(probability, 1e-300);
      yield { name: named ? node.scenario.name : undefined, probability: weight, branch, values: values.slice() };
      branch = stageCount;
    } else {
      open.push({ rest: successors[stage + 1](node, values), reached: probability });
    }
  }
}

function addTreeMean({ root, positions }: ScenarioTree, mean: Float64Array): void {
  const queue = [{ node: root, reached: 1 }];
  for (const { node, reached } of queue) {
    for (const child of node.children) queue.push({ node: child, reached: reached * child.probability });
    node.scenario?.values.forEach((value, k) => (mean[positions[k]] += reached * value));
  }
}

/** The path on which every random number has its mean. */
export function meanPath({ positions, discrete, continuous, tree }: Uncertainty): Path {
  const values = new Float64Array(positions.length);
  addTreeMean(tree, values);
  for (const { position, mean } of continuous) values[position] = mean;
  for (const law of discrete) {
    law.outcomes.forEach((outcome, index) => {
      outcome.forEach((value, k) => (values[law.positions[k]] += law.probabilities[index] * value));
    });
  }
  return { name: 'mean', probability: 1, branch: 1, values };
}
