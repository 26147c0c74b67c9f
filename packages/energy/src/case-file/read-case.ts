import { basename, dirname, resolve } from 'node:path';
import { InputError, type Problem } from '@centrecut/program';
import { collecting, readYaml } from '@centrecut/tables';
import type { Case } from '../case/case.ts';
import { checkCase } from '../check/check-case.ts';
import { slipsIn } from '../check/slips.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import { assemble, type Assembled, isComplete } from './assemble.ts';
import { findCaseFile, tablesIn } from './case-folder.ts';
import { findPath } from './key-path.ts';
import { Layers } from './layers.ts';
import { pointOrigin, yamlOrigin } from './origins.ts';
import { caseSchema } from './schema/case.ts';

export interface ReadCaseOptions {
  /** One of the case's `variants`. */
  variant?: string;
  /** Overrides, each `key=value`. They are applied after the variant, in order. */
  set?: readonly string[];
  /** A saved sampling key, to take the place of `shortTerm`. */
  samplingKey?: string;
}

export interface CaseFile {
  case: Case;
  /** The case with its tree grown and its scenarios cut. */
  resolved: ResolvedCase;
  /** What is legal but probably wrong. */
  warnings: Problem[];
  /** The names of the variants that the file has. */
  variants: string[];
}

const maxListed = 200;

/** Reads `case.yaml`, or the folder that holds it, and checks it. Throws an `InputError` with all of its problems. */
export function readCase(path: string, options: ReadCaseOptions = {}): CaseFile {
  const file = findCaseFile(path) ?? path;
  const yaml = readYaml(file);
  const root = yamlOrigin(file, yaml);
  const tables = tablesIn(dirname(file));
  const layers = new Layers(yaml.value, root, tables);
  const { document, merger } = layers;
  const name = applyOptions(layers, file, options);
  if (!isComplete(document, merger, root) || !layers.hasAllTables) throw new InputError(listed(merger.problems, file));

  const assembled = assemble(document, name, merger, tables, options.samplingKey !== undefined);
  const locate = (finding: Problem): Problem => (finding.file ? finding : located(finding, layers, assembled, file));
  const findings = checkCase(assembled.case);
  const problems = findings.problems.filter(({ column = '' }) => assembled.hasAllHours || !aboutHours.test(column));
  if (problems.some(({ column = '' }) => aboutHours.test(column)))
    problems.push(...assembled.loaded.flatMap(({ nearMisses = [] }) => nearMisses));
  if (merger.problems.length > 0 || !findings.resolved)
    throw new InputError(listed([...merger.problems, ...problems], file, locate));
  const doubted = new Set(findings.warnings.map(({ column }) => column));
  const slips = slipsIn(assembled.case).filter(({ column }) => !doubted.has(column));
  const warnings = listed([...merger.warnings, ...findings.warnings, ...slips], file, locate);
  const { sources, clock } = assembled;
  const resolved = { ...findings.resolved, ...(sources.length > 0 && { sources }), ...(clock && { clock }) };
  return { case: assembled.case, resolved, warnings, variants: layers.variantNames };
}

/** Findings that only follow from a series that could not be read. */
const aboutHours = /^(series|shortTerm)\b|([pP]rofile|inflow)$/;

/** Applies the options, and returns the case's name. A variant's results get a name of their own. */
function applyOptions(layers: Layers, file: string, { variant, set = [], samplingKey }: ReadCaseOptions): string {
  const { document } = layers;
  const base = (document.name as string | undefined) ?? basename(dirname(resolve(file)));
  delete document.name;
  if (variant !== undefined) layers.addVariant(variant, pointOrigin({ file }));
  for (const setting of set) layers.addOverride(setting);
  if (samplingKey !== undefined) {
    delete document.shortTerm;
    layers.merger.mergeKeys(
      caseSchema,
      document,
      { shortTerm: { slices: resolve(samplingKey) } },
      pointOrigin({ file: '--sampling-key' }),
    );
  }
  return (document.name as string | undefined) ?? (variant === undefined ? base : `${base}-${variant}`);
}

function located(finding: Problem, { document, merger }: Layers, { loaded }: Assembled, file: string): Problem {
  const source = loaded.find(({ name }) => finding.column === `series.${name}`);
  if (source) return { ...source.origin.place, message: finding.message };
  const words = finding.column?.split('.') ?? [];
  for (let length = words.length; length > 0; length--) {
    const found = collecting([], () => findPath(caseSchema, words.slice(0, length).join('.'), document));
    const place = found && merger.origins.placeOf(document, found.path);
    if (place)
      return { ...place, ...(place.line !== undefined && { column: finding.column }), message: finding.message };
  }
  return { file, ...finding };
}

function listed(findings: Problem[], file: string, locate = (finding: Problem): Problem => finding): Problem[] {
  const rest = findings.length - maxListed;
  return [...findings.slice(0, maxListed).map(locate), ...(rest > 0 ? [{ file, message: `and ${rest} more` }] : [])];
}
