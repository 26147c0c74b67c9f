import { DEFAULT_GAP, SMALLEST_GAP, type SolveOptions, type Stabilisation } from '@centrecut/program';
import { LEVEL } from './tuning.ts';

/** How the level method chooses its points. */
export interface LevelSettings {
  gamma: number;
  wideGamma: number;
  /** 1 solves the blocks at the centre itself. */
  step: number;
  /**
   * Try the master's optimum once the cuts predict a point's cost, start a region from a guess at its gap, and solve
   * large blocks inexactly.
   */
  shortcuts: boolean;
}

/** The options with every default and the preset filled in. Plain data, for a thread. */
export interface Settings {
  gap: number;
  timeLimit: number;
  maxIterations: number;
  stabilisation: Stabilisation;
  centre: NonNullable<SolveOptions['centre']>;
  level: LevelSettings;
  /** Undefined leaves it to the program. */
  cutGroups?: number;
  oracles: NonNullable<SolveOptions['oracles']>;
  /** One block for each operational node. */
  mergeNodes: boolean;
  /** Deal the blocks out to the threads once, and never balance. */
  staticSplit: boolean;
  /** Try an integer plan early, and keep the blocks of a small program in its MIP. */
  integerShortcuts: boolean;
  polish: boolean;
  /** Return the blocks' columns and the program's duals: as prices, and as the proof of the bound. */
  hourly: boolean;
  certificate: boolean;
  keepHints: boolean;
}

const USUAL: Settings = {
  gap: DEFAULT_GAP,
  timeLimit: Infinity,
  maxIterations: Infinity,
  stabilisation: 'centre',
  centre: 'newton',
  level: { gamma: LEVEL.gamma, wideGamma: LEVEL.wideGamma, step: LEVEL.step, shortcuts: true },
  cutGroups: undefined,
  oracles: 'auto',
  mergeNodes: false,
  staticSplit: false,
  integerShortcuts: true,
  polish: true,
  hourly: false,
  certificate: false,
  keepHints: false,
};

const PRESETS: Record<NonNullable<SolveOptions['preset']>, Partial<Settings>> = {
  paper: {
    centre: 'highs',
    level: { gamma: 0.5, wideGamma: 0.5, step: 1, shortcuts: false },
    cutGroups: Infinity,
    oracles: 'off',
    mergeNodes: true,
    staticSplit: true,
    integerShortcuts: false,
    polish: false,
  },
};

export function settingsOf(options: SolveOptions = {}): Settings {
  const given = Object.entries(options).filter(([name, value]) => name in USUAL && value !== undefined);
  const settings = { ...USUAL, ...(options.preset && PRESETS[options.preset]), ...Object.fromEntries(given) };
  return { ...settings, gap: Math.max(settings.gap, SMALLEST_GAP) };
}
