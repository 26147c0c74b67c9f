import { InputError, type Problem } from '@centrecut/program';
import { MAX_SCENARIOS, QUARTERS, type Season } from '@centrecut/scenarios';
import {
  closestName,
  didYouMean,
  nameKey,
  parseNumber,
  readYaml,
  throwProblems,
  type DateOrder,
} from '@centrecut/tables';

export const FIRST_YEAR = 2020;

/** The keys of OpenEMPIRE's `config.yaml` that shape the model. */
export interface Config {
  file: string;
  periods: number;
  periodYears: number;
  scenarios: number;
  seasons: Season[];
  seasonHours: number;
  peakHours: number;
  discountRate: number;
  wacc: number;
  emissionCap: boolean;
  northSea: boolean;
  /** A line to an offshore node is no larger than the node's generators. */
  offshoreCap: boolean;
  /** The run is one of OpenEMPIRE.jl, whose rules differ in a few points. */
  julia: boolean;
  yearHours: number;
  generatesScenarios: boolean;
  fixedSample: boolean;
  dateOrder?: DateOrder;
}

const SAMPLERS_REFUSED = [
  'filter_make',
  'filter_use',
  'copula_clusters_make',
  'copula_clusters_use',
  'voronoi_sgr_make',
  'voronoi_sgr_use',
  'moment_matching',
];

/** Solver, output and folders, and the settings of samplers that are refused when switched on. */
const WITHOUT_EFFECT = [
  'use_temporary_directory',
  'temporary_directory',
  'optimization_solver',
  'compute_operational_duals',
  'print_in_iamc_format',
  'write_in_lp_format',
  'serialize_instance',
  'copulas_to_use',
  'n_cluster',
  'n_tree_compare',
  'number_of_gas_scenarios',
];

/** OpenEMPIRE reads YAML 1.1, in which yes, no, on and off are booleans too. */
function asBoolean(value: unknown): boolean | undefined {
  const word = typeof value === 'object' ? '' : `${value as string}`;
  if (/^(true|yes|on|1)$/i.test(word)) return true;
  return /^(false|no|off|0)$/i.test(word) ? false : undefined;
}

class Settings {
  readonly problems: Problem[] = [];
  private readonly asked = new Set(WITHOUT_EFFECT);
  private readonly given = new Map<string, { key: string; value: unknown; row?: number }>();

  constructor(private readonly file: string) {
    const yaml = readYaml(file);
    if (typeof yaml.value !== 'object' || yaml.value === null || Array.isArray(yaml.value)) {
      throw new InputError('is no EMPIRE configuration: it needs lines such as "number_of_scenarios: 2"', { file });
    }
    for (const [key, value] of Object.entries(yaml.value)) {
      if (this.given.has(nameKey(key))) this.report(key, 'is given twice');
      this.given.set(nameKey(key), { key, value, row: yaml.lineOf([key]) });
    }
  }

  value(key: string): unknown {
    this.asked.add(key);
    return this.given.get(nameKey(key))?.value ?? undefined;
  }

  report(key: string, message: string, list = this.problems): void {
    list.push({ file: this.file, row: this.given.get(nameKey(key))?.row, column: key, message });
  }

  number(key: string, need: string, holds: (value: number) => boolean, fallback?: number): number {
    const given = this.value(key) ?? fallback;
    const value = typeof given === 'string' ? parseNumber(given, given.includes(',') ? ',' : '.') : given;
    if (typeof value === 'number' && holds(value)) return value;
    this.report(
      key,
      given === undefined ? `is missing: give ${need}` : `must be ${need}, not ${JSON.stringify(given)}`,
    );
    return NaN;
  }

  whole(key: string, least: number, most: number, fallback?: number): number {
    const holds = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
    return this.number(key, `a whole number from ${least} to ${most}`, holds, fallback);
  }

  rate(key: string): number {
    return this.number(key, 'a share from 0 to 1, such as 0.05', (value) => value >= 0 && value < 1);
  }

  flag(key: string, fallback = false): boolean {
    const value = asBoolean(this.value(key) ?? fallback);
    if (value === undefined) this.report(key, 'must be True or False');
    return value ?? fallback;
  }

  /** A slip for a known key, or a module that is switched on, would change the model. Other keys are only noted. */
  checkOtherKeys(warnings: Problem[]): void {
    const known = new Set([...this.asked].map(nameKey));
    const unset = [...this.asked].filter((key) => !WITHOUT_EFFECT.includes(key) && !this.given.has(nameKey(key)));
    for (const [folded, { key, value }] of this.given) {
      if (known.has(folded) || folded.startsWith('solver')) continue;
      const meant = closestName(key, unset);
      if (meant && Math.abs(meant.length - key.length) <= 2) this.report(key, `is unknown. Did you mean "${meant}"?`);
      else if (asBoolean(value) === false) continue;
      else if (folded.endsWith('module')) this.report(key, 'is not supported: set it to False');
      else this.report(key, 'is unknown, and is taken to leave the model alone', warnings);
    }
  }
}

function regularSeasons(settings: Settings): Season[] {
  const all = QUARTERS.map(({ name }) => name);
  const names = [settings.value('regular_seasons') ?? all].flat().map(String);
  const seasons = names.flatMap((name) => {
    const season = QUARTERS.find((quarter) => quarter.name === nameKey(name));
    if (!season) settings.report('regular_seasons', `"${name}" is no season.${didYouMean(name, all)}`);
    return season ?? [];
  });
  if (names.length === 0 || new Set(seasons).size < seasons.length) {
    settings.report('regular_seasons', `must list some of ${all.join(', ')}, each at most once`);
  }
  return seasons;
}

function dateOrder(settings: Settings): DateOrder | undefined {
  const format = settings.value('time_format') ?? '%d/%m/%Y %H:%M';
  const letters = typeof format === 'string' ? format.match(/(?<=%-?)[dmYy]/g)?.join('') : undefined;
  if (typeof format !== 'string' || /^[Yy]dm/.test(letters ?? '')) {
    settings.report('time_format', 'is not supported: use "%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M" or "%Y-%m-%d %H:%M"');
  }
  if (letters?.startsWith('dm')) return 'day-first';
  return letters?.startsWith('md') ? 'month-first' : undefined;
}

function refuseUnsupported(settings: Settings): void {
  for (const key of ['load_change_module', 'natural_gas']) {
    if (settings.flag(key)) settings.report(key, 'is not supported: set it to False');
  }
  for (const key of SAMPLERS_REFUSED) {
    if (settings.flag(key)) {
      settings.report(key, 'is not supported: set it to False, and pass the key that it drew with --sampling-key');
    }
  }
  settings.number('n_peak_seasons', '2 (no other number is supported)', (value) => value === 2, 2);
}

export function readConfig(file: string, csvLayout: boolean, warnings: Problem[]): Config {
  const settings = new Settings(file);
  const periodYears = settings.whole('leap_years_investment', 1, 100, 5);
  const horizon = settings.whole('forecast_horizon_year', FIRST_YEAR + (periodYears || 1), 2200);
  const isEven = (hours: number): boolean => hours > 0 && hours <= 8760 && hours % 2 === 0;
  // OpenEMPIRE needs north_sea, and OpenEMPIRE.jl has dropped it.
  const julia = csvLayout && settings.value('north_sea') === undefined;
  const northSea = settings.flag('north_sea');
  const config: Config = {
    file,
    periods: Math.floor((horizon - FIRST_YEAR) / periodYears),
    periodYears,
    scenarios: settings.whole('number_of_scenarios', 1, MAX_SCENARIOS),
    seasons: regularSeasons(settings),
    seasonHours: settings.whole('length_of_regular_season', 1, 2208),
    peakHours: settings.number('len_peak_season', 'an even number of hours', isEven, 24),
    discountRate: settings.rate('discount_rate'),
    wacc: settings.rate('wacc'),
    emissionCap: settings.flag('use_emission_cap'),
    northSea,
    offshoreCap: csvLayout ? settings.flag('offshore_transmission_cap', julia || northSea) : northSea,
    julia,
    yearHours: julia ? settings.whole('operational_hours_per_year', 1, 8784, 8760) : 8760,
    generatesScenarios: settings.flag('use_scenario_generation', true),
    fixedSample: settings.flag('use_fixed_sample'),
    dateOrder: dateOrder(settings),
  };
  refuseUnsupported(settings);
  settings.checkOtherKeys(warnings);
  throwProblems(settings.problems);
  return config;
}
