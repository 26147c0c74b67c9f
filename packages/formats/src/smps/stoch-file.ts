import { quoted } from '@centrecut/tables';
import type { MpsModel } from '../mps/model.ts';
import { readPlainText } from '../text/files.ts';
import { parseLines, readSections, refuseSection, type Lines } from '../text/lines.ts';
import { DISTRIBUTIONS } from './distributions.ts';
import { LawsReader } from './laws.ts';
import { Positions, type Mode } from './positions.ts';
import { ScenariosReader } from './scenarios.ts';
import type { Stages } from './time-file.ts';
import type { Uncertainty } from './uncertainty.ts';

const UNSUPPORTED = new Map([
  ['CHANCE', 'chance constraints'],
  ['ICC', 'integrated chance constraints'],
  ['SIMPLE', 'simple recourse by penalties'],
  ['ROBUST', 'quadratic penalties'],
  ['PLINQUAD', 'piecewise linear-quadratic penalties'],
  ['NODES', 'a tree given node by node'],
  ['DISTRIB', 'auxiliary random variables'],
]);

interface Header {
  distribution: string;
  mode: Mode;
  /** Some writers put the number of scenarios here. */
  count?: number;
}

function readHeader(lines: Lines): Header {
  const header: Header = { distribution: 'DISCRETE', mode: 'REPLACE' };
  for (const field of lines.fields.slice(1)) {
    const word = field.toUpperCase().replace(/^LOGNORMAL$/, 'LOGNORM');
    if (word === 'REPLACE' || word === 'ADD' || word === 'MULTIPLY') header.mode = word;
    else if (word === 'DISCRETE' || (lines.keyword === 'INDEP' && DISTRIBUTIONS.has(word))) header.distribution = word;
    else if (lines.keyword === 'SCENARIOS' && Number.isInteger(Number(word))) header.count = Number(word);
    else {
      const laws = lines.keyword === 'INDEP' ? ['DISCRETE', ...DISTRIBUTIONS.keys()].join(', ') : 'DISCRETE';
      lines.fail(`${lines.keyword} ${quoted(field)} is not supported: use ${laws}, then REPLACE, ADD or MULTIPLY.`);
    }
  }
  return header;
}

function parseStoch(lines: Lines, core: MpsModel, stages: Stages): Uncertainty {
  const positions = new Positions(lines, core, stages);
  const laws = new LawsReader(lines, positions, stages);
  const scenarios = new ScenariosReader(lines, positions, stages);
  let claim = { count: 0, line: 0 };
  readSections(lines, (section) => {
    laws.endSection();
    if (section === 'STOCH' || section === 'NAME') return undefined;
    if (section !== 'INDEP' && section !== 'BLOCKS' && section !== 'SCENARIOS') refuseSection(lines, UNSUPPORTED);
    const { distribution, mode, count } = readHeader(lines);
    if (count !== undefined) claim = { count, line: lines.line };
    if (section === 'SCENARIOS') return () => scenarios.read(mode);
    if (section === 'BLOCKS') return () => laws.readBlockLine(mode);
    const continuous = DISTRIBUTIONS.get(distribution);
    return continuous ? () => laws.readContinuous(mode, distribution, continuous) : () => laws.readDiscrete(mode);
  });
  if (claim.count > scenarios.count) {
    lines.fail(`The header claims ${claim.count} scenarios, but the file lists ${scenarios.count}.`, claim.line);
  }
  if (positions.all.length === 0) lines.warn('certain', 'Nothing in this file is random.');
  const tree = scenarios.finish();
  const { warnings } = lines;
  return { stageCount: stages.names.length, positions: positions.all, tree, ...laws.finish(tree.positions), warnings };
}

export function readStochFile(file: string, core: MpsModel, stages: Stages): Uncertainty {
  return parseLines(readPlainText(file), file, (lines) => parseStoch(lines, core, stages));
}
