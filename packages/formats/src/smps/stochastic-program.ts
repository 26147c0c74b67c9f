import { InputError, TemplateStore, type Block, type Master, type Program } from '@centrecut/program';
import type { MpsModel } from '../mps/model.ts';
import { dropManyNames, indicesOf, masterOf, type Part } from '../mps/parts.ts';
import { withValues } from './core-values.ts';
import { meanPath, pathsOf, type Path } from './paths.ts';
import { partOf, Recourse } from './recourse.ts';
import { outcomesByStage, planSample, type SampleOptions } from './sampling.ts';
import { subtreeBlock, subtreesOf, weightOf } from './subtree.ts';
import type { Stages } from './time-file.ts';
import { isObjective, MAX_VALUES, type Position, type Uncertainty } from './uncertainty.ts';

const MAX_SCENARIOS = 500_000;

/** One scenario as a program of its own, as if it were known from the start. */
export interface SingleScenario {
  name: string;
  probability: number;
  program: Program;
}

function formatCount(count: bigint): string {
  const digits = String(count);
  return digits.length <= 21 ? digits : `about ${digits[0]}.${digits.slice(1, 3)}e+${digits.length - 1}`;
}

/** An SMPS problem, from which programs are made. They all have the same master columns, in the same order. */
export class StochasticProgram {
  readonly stageCount: number;
  /** Infinity for a continuous distribution. */
  readonly scenarios: number;
  /** The most scenarios that can follow one outcome of the second stage: 1 with two stages. */
  readonly subtreeScenarios: number;
  /** The most scenarios that one program may hold. */
  readonly maxScenarios: number;
  private readonly exactCount: bigint;
  private readonly firstStage: Part;
  private readonly recourse: Recourse;

  constructor(
    readonly name: string,
    private readonly core: MpsModel,
    stages: Stages,
    private readonly uncertainty: Uncertainty,
    private readonly stochFile: string,
  ) {
    const { tree, discrete, continuous, positions, stageCount } = uncertainty;
    this.stageCount = stageCount;
    this.firstStage = partOf(stages, (stage) => stage === 0);
    this.recourse = new Recourse(core, stages, positions);
    this.exactCount = discrete.reduce((count, law) => count * BigInt(law.outcomes.length), BigInt(tree.leaves));
    this.scenarios = continuous.length > 0 ? Infinity : Number(this.exactCount);
    this.subtreeScenarios = outcomesByStage(uncertainty)
      .slice(2)
      .reduce((product, count) => product * count, 1);
    // Two-stage scenarios hold only what is random; a subtree is written out.
    const size = core.matrix.values.length + core.colNames.length + core.rowNames.length;
    const perScenario = stageCount === 2 ? positions.length : Math.max(positions.length, size);
    this.maxScenarios = Math.min(Math.max(MAX_SCENARIOS, tree.leaves), Math.floor(MAX_VALUES / perScenario));
  }

  /** The full problem, or a sample of it, with a block for each subtree under the root. */
  program(sample?: SampleOptions): Program {
    return this.programOf(this.paths(sample));
  }

  /** One scenario, in which every random number has its mean. */
  expectedValueProgram(): Program {
    return this.programOf([meanPath(this.uncertainty)]);
  }

  /** The scenarios of `program(sample)`, each alone, made as they are asked for. */
  *singleScenarios(sample?: SampleOptions): Generator<SingleScenario> {
    let count = 0;
    for (const path of this.paths(sample)) {
      const name = path.name || `scenario ${count + 1}`;
      count++;
      yield {
        name,
        probability: path.probability,
        program: this.programOf([{ ...path, name, probability: 1, branch: 1 }]),
      };
    }
  }

  private paths(sample?: SampleOptions): Iterable<Path> {
    if (!sample) {
      if (this.scenarios > this.maxScenarios) this.refuseToList();
      return pathsOf(this.uncertainty);
    }
    const { samples } = sample;
    if (!Number.isInteger(samples) || samples < 1) throw new InputError('--samples must be a whole number, 1 or more.');
    const sampling = planSample(this.uncertainty, sample);
    if (sampling.paths > this.maxScenarios) {
      throw new InputError(
        `A sample of ${sampling.paths} scenarios is over the limit of ${this.maxScenarios} for this problem: lower --samples.`,
      );
    }
    return pathsOf(this.uncertainty, sampling);
  }

  private refuseToList(): never {
    const continuous = this.uncertainty.continuous.at(0);
    const cause = continuous
      ? `The ${continuous.name} distribution is continuous, so there are infinitely many scenarios`
      : `There are ${formatCount(this.exactCount)} scenarios, too many to list (the limit is ${this.maxScenarios})`;
    throw new InputError(`${cause}. Solve a sample with --samples N, such as --samples 1000.`, {
      file: this.stochFile,
    });
  }

  private programOf(paths: Iterable<Path>): Program {
    const { recourse, name } = this;
    const firstStage = new FirstStageValues(this.uncertainty);
    const store = new TemplateStore();
    const blocks: Block[] = [];
    const pathTemplate = dropManyNames(recourse.template);
    for (const subtree of subtreesOf(paths)) {
      for (const path of subtree) firstStage.add(path);
      const number = blocks.length + 1;
      const data =
        this.stageCount === 2
          ? { template: 0, patches: recourse.patchesOf(subtree[0].values) }
          : store.add(subtreeBlock(recourse, subtree));
      const blockName = subtree[0].name || `${this.stageCount === 2 ? 'scenario' : 'subtree'} ${number}`;
      blocks.push({ name: blockName, weight: weightOf(subtree), links: recourse.links, ...data });
    }
    const templates = this.stageCount === 2 ? [pathTemplate] : store.templates;
    return { name, objectiveScale: this.core.sense, master: this.masterWith(firstStage), templates, blocks };
  }

  private masterWith({ positions, values }: FirstStageValues): Master {
    const model = positions.length === 0 ? this.core : withValues(this.core, positions, values);
    return masterOf(model, this.firstStage);
  }
}

/** What the stoch file sets in the first stage: the expected objective, and other numbers, which no two paths differ in. */
class FirstStageValues {
  readonly positions: Position[];
  readonly values: Float64Array;
  private readonly indices: number[];

  constructor({ positions }: Uncertainty) {
    this.indices = indicesOf(positions).filter((index) => positions[index].stage === 0);
    this.positions = this.indices.map((index) => positions[index]);
    this.values = new Float64Array(this.indices.length);
  }

  add({ probability, values }: Path): void {
    this.indices.forEach((index, k) => {
      if (isObjective(this.positions[k])) this.values[k] += probability * values[index];
      else this.values[k] = values[index];
    });
  }
}
