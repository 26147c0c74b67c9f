import { KIND_NAMES, loadInput, type Input, type LoadOptions } from '@centrecut/api';
import {
  coefficientRanges,
  describeProblem,
  hasIntegers,
  programSize,
  type CoefficientRanges,
} from '@centrecut/program';
import { describeStructure } from '@centrecut/structure';
import { columns, counted, formatNumber, print } from '../terminal/terminal.ts';
import { describeCase } from './describe-case.ts';

const RANGE_NAMES: [keyof CoefficientRanges, string][] = [
  ['matrix', 'Matrix'],
  ['cost', 'Costs'],
  ['bounds', 'Bounds'],
  ['rightHandSides', 'Right-hand sides'],
];
/** HiGHS drops smaller matrix entries, and works to tolerances of 1e-7 in 16 digits. */
const SMALLEST_ENTRY = 1e-9;
const LARGEST_NUMBER = 1e10;
const WIDEST_MATRIX = 1e10;

function describeSize({ program, resolved }: Input): string {
  const size = programSize(program);
  const reference = resolved?.case.reference;
  const rows: [string, number, number?][] = [
    ['Continuous variables', size.columns - size.integers, reference?.continuous],
    ['Integer variables', size.integers, reference?.binary],
    ['Constraints', size.rows, reference?.constraints],
    ['Matrix entries', size.entries],
    ['Master variables', size.masterColumns],
    ['Master constraints', size.masterRows],
    ['Blocks', size.blocks],
    ['Block templates', size.templates],
  ];
  const cells = rows.map(([name, own, other]) => [
    name,
    formatNumber(own),
    other === undefined ? '' : formatNumber(other),
  ]);
  const heading = reference ? [['', 'This case', reference.name ?? 'Reference']] : [];
  return `Size:\n${columns([...heading, ...cells], { indent: '  ', right: [1, 2] })}`;
}

function describeRanges(ranges: CoefficientRanges): string {
  const rows = RANGE_NAMES.map(([key, name]) => {
    const range = ranges[key];
    return [name, range ? `${range.smallest.toExponential(0)} to ${range.largest.toExponential(0)}` : 'none'];
  });
  return `Coefficient ranges:\n${columns(rows, { indent: '  ' })}`;
}

/** A case's keys are checked as it is read. This catches what they come to when multiplied together. */
function caseRangeWarnings(ranges: CoefficientRanges): string[] {
  const warnings = RANGE_NAMES.flatMap(([key, name]) => {
    const largest = ranges[key]?.largest ?? 0;
    if (largest <= LARGEST_NUMBER) return [];
    return `${name}: values up to ${largest.toExponential(0)} may trouble the solver. Look for a wrong unit, or a large number that stands for "no limit".`;
  });
  const { matrix } = ranges;
  if (matrix && (matrix.smallest < SMALLEST_ENTRY || matrix.largest / matrix.smallest > WIDEST_MATRIX)) {
    const smallest = matrix.smallest.toExponential(0);
    warnings.push(
      `Matrix: entries down to ${smallest} may trouble the solver. Round tiny values to 0, or change units.`,
    );
  }
  return warnings;
}

function describeUncertainty({ resolved, stochastic }: Input): string[] {
  if (resolved) return describeCase(resolved);
  if (!stochastic) return [];
  const { stageCount, scenarios } = stochastic;
  const count = scenarios === Infinity ? 'a continuous distribution' : counted(scenarios, 'scenario');
  return [`Tree: ${counted(stageCount, 'stage')}, ${count}`];
}

export async function check(path: string, flags: LoadOptions): Promise<void> {
  const input = await loadInput(path, flags);
  const { program, metadata } = input;
  const ranges = coefficientRanges(program);
  const warnings = [...input.warnings.map(describeProblem), ...(input.resolved ? caseRangeWarnings(ranges) : [])];
  if (program.templates.some(hasIntegers)) {
    warnings.push('Blocks have integer variables, so only --method monolithic solves this.');
  }
  const verdict = `No errors, ${warnings.length > 0 ? counted(warnings.length, 'warning') : 'no warnings'}.`;
  const sections = [
    `${program.name}: ${KIND_NAMES[metadata.kind]}${program.objectiveScale < 0 ? ', to maximise' : ''}`,
    ...describeUncertainty(input),
    describeSize(input),
    ...(program.blocks.length === 0 ? [`Structure:\n  ${describeStructure(program).join('\n  ')}`] : []),
    describeRanges(ranges),
    [...warnings.map((warning) => `Warning: ${warning}`), verdict].join('\n'),
  ];
  print(sections.join('\n\n'));
}
