import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { startProcess } from '../support/centrecut.ts';

/** Each command and flag that a script may have written, with each of its choices. */
export function flagsOf(command: Command, path = ''): string[] {
  const name = `${path} ${command.name()}`.trim();
  const flags = command.options.flatMap(({ long, required, argChoices = [], envVar }) => [
    `${long}${required ? ' VALUE' : ''}`,
    ...argChoices.map((choice) => `${long} ${choice}`),
    ...(envVar ? [`${long} $${envVar}`] : []),
  ]);
  return [name, ...flags.map((flag) => `${name} ${flag}`), ...command.commands.flatMap((sub) => flagsOf(sub, name))];
}

/** The path and type of every field. A null says nothing of the type, and a solution's keys are the model's. */
function fieldsOf(value: unknown, path: string): string[] {
  if (value === null) return [];
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== 'object' || path.endsWith('.solution')) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}

/** Each field, file and column that a script may read, from runs of the command `bin` in the empty folder `cwd`. */
export async function outputsOf(bin: string, cwd: string, inputs: { case: string; smps: string }): Promise<string[]> {
  const run = async (...args: string[]) => {
    const flags = ['--json', '--threads', '1', '--log-format', 'json'];
    const { status, stdout, stderr } = await startProcess(process.execPath, [bin, ...args, ...flags], cwd).ended;
    if (status !== 0) throw new Error(`${args.join(' ')} ended with ${status}: ${stderr}`);
    const log = stderr.trim().split('\n');
    const iterations = log.map((line) => JSON.parse(line)).filter((line) => 'lower' in line);
    return [...fieldsOf(JSON.parse(stdout), args[args[0] === 'assess' ? 1 : 0]), ...fieldsOf(iterations, 'log')];
  };
  const printed = [
    ...(await run('solve', inputs.case, '--samples', '1', '--gap', '1%', '--hourly', '--out', 'out')),
    ...(await run('assess', 'vss', inputs.smps)),
    ...(await run('assess', 'evpi', inputs.smps)),
  ];
  const files = readdirSync(join(cwd, 'out')).flatMap((file) => {
    const text = () => readFileSync(join(cwd, 'out', file), 'utf8');
    if (file.endsWith('.json')) return fieldsOf(JSON.parse(text()), file);
    if (!file.endsWith('.csv')) return [file];
    return text()
      .split(/\r?\n/, 1)[0]
      .split(',')
      .map((column, k) => `${file}, column ${k + 1}: ${column}`);
  });
  return [...new Set([...printed, ...files])];
}
