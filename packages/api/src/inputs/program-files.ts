import { readProgramFiles } from '@centrecut/formats';
import { withCvar } from '@centrecut/program';
import type { Input, LoadOptions } from './input.ts';
import { rangeWarnings } from './range-warnings.ts';
import { riskOf } from './risk.ts';

export function programFilesInput(path: string, options: LoadOptions): Input {
  const { samples, seed } = options;
  const risk = riskOf(options);
  const { format, xpansion, ...input } = readProgramFiles(path, { samples, seed });
  const program = risk ? withCvar(input.program, risk) : input.program;
  const sample = samples === undefined ? undefined : { samples, seed };
  if (risk && (input.stochastic?.stageCount ?? 0) > 2) {
    input.warnings.push({
      message: "CVaR is taken over the second stage's outcomes, each with the mean cost of what follows it.",
    });
  }
  return {
    ...input,
    warnings: [...input.warnings, ...rangeWarnings(input.program).map((warning) => ({ file: path, ...warning }))],
    program,
    sample,
    risk,
    metadata: { formatVersion: 1, kind: format, name: input.program.name, xpansion },
  };
}
