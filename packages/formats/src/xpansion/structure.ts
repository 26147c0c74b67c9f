import { quoted } from '@centrecut/tables';
import { readPlainText } from '../text/files.ts';
import { Lines } from '../text/lines.ts';

/** A candidate's column in one problem. */
export interface Copy {
  candidate: string;
  column: number;
  line: number;
}

export interface Structure {
  /** The file, for messages about its lines. */
  lines: Lines;
  master: Copy[];
  /** By file name. */
  subproblems: Map<string, Copy[]>;
}

export function readStructure(file: string, masterName: string): Structure {
  const lines: Lines = new Lines(readPlainText(file), file);
  const problems = new Map<string, Copy[]>();
  const seen = new Set<string>();
  while (lines.next()) {
    if (lines.fields.length !== 3 || !/^\d+$/.test(lines.fields[2])) lines.expected('problem variable index');
    const [name, candidate, index] = lines.fields;
    const problem = name === `${masterName}.mps` ? masterName : name;
    for (const key of [`${problem} name ${candidate}`, `${problem} index ${Number(index)}`]) {
      if (seen.has(key)) lines.fail(`An earlier line for ${quoted(problem)} has the same variable or index: keep one.`);
      seen.add(key);
    }
    if (!problems.has(problem)) problems.set(problem, []);
    problems.get(problem)!.push({ candidate, column: Number(index), line: lines.line });
  }
  const master = problems.get(masterName);
  if (!master) lines.fail(`No line is for the master, ${quoted(masterName)}. Check MASTER_NAME in the options.`);
  problems.delete(masterName);
  if (problems.size === 0) lines.fail('No line is for a subproblem.');
  return { lines, master, subproblems: problems };
}
