export const INK = '#1c2733';
export const BLUE = '#2563a8';
export const ORANGE = '#d9772b';
export const GREEN = '#2f8f6b';
export const RED = '#c23b3b';
export const GREY = '#9aa5b1';

/** For things that have no customary colour. */
const DISTINCT = [BLUE, ORANGE, GREEN, '#8a5fb5', '#c9a227', '#3aa6b9', '#c2558b', '#7a6a53', '#6f9a2e', '#5560c4'];

/** Customary colours, in stacking order from the bottom. Of several patterns that fit a name, the last decides. */
const CUSTOMARY: [RegExp, string][] = [
  [/nuclear/, '#8a5fb5'],
  [/ccs|capture/, '#c9a57c'],
  [/fossil/, '#6b625c'],
  [/coal/, '#55565e'],
  [/coal.*ccs/, '#a2a6b2'],
  [/ligi?nite/, '#7b5a3c'],
  [/lignite.*ccs/, '#b39577'],
  [/\boil|diesel/, '#3d2c36'],
  [/gas/, '#c98a4b'],
  [/ccgt|combined cycle/, '#e2711d'],
  [/ocgt|turbine/, '#9c4318'],
  [/(gas|ccgt).*ccs/, '#f2bd8f'],
  [/field|platform/, '#8c6d62'],
  [/waste/, '#8f8f4b'],
  [/bio|co ?firing/, '#4c9141'],
  [/(bio|co ?firing).*ccs/, '#a3cf96'],
  [/\bgeo/, '#b5533c'],
  [/hydro(?!gen)|reservoir/, '#1f8a99'],
  [/river|\bror\b/, '#66bfc4'],
  [/wave|tid(e|al)/, '#3f5f8f'],
  [/renewable/, '#3f9e5a'],
  [/wind/, '#74b0e6'],
  [/wind.*off|(off|float|hub).*wind/, '#2563a8'],
  [/solar|\bpv\b/, '#f2c230'],
  [/\bheat|boiler/, '#d6604d'],
  [/ammonia/, '#6f9a2e'],
  [/hydrogen|\bh2\b/, '#c2558b'],
  [/reform|\b(smr|atr)\b/, '#5f6f94'],
  [/electroly/, '#35b58f'],
  [/fuel ?cell/, '#e79ac0'],
  [/stor(e|age)|cavern/, '#9d8fd6'],
  [/pump.*(stor|hydro)|hydro.*pump/, '#12606b'],
  [/batter|bess|li ion/, '#a6cf4f'],
  [/^(electricity|power) (link|line)s?$/, '#44546a'],
  [/^(link losses|spill)$/, '#b8c0c9'],
  [/^demand shifted$/, '#7fc4b8'],
  [/^demand given up$/, '#e08a8a'],
  [/^unserved demand$/, '#e0182d'],
];

/** Only a name's start is matched, which bounds the patterns' time. */
const MATCHED_LENGTH = 80;

export function distinctColour(index: number): string {
  return shade(DISTINCT[index % DISTINCT.length], Math.floor(index / DISTINCT.length));
}

/** The colour itself, then darker and lighter ones in turn. */
function shade(colour: string, turn: number): string {
  const share = 1 - 0.68 ** Math.ceil(turn / 2);
  const target = turn % 2 === 1 ? 20 : 240;
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const mixed = channels.map((channel) => Math.round(channel + share * (target - channel)));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

function rankOf(name: string): number {
  const words = name.slice(0, MATCHED_LENGTH).toLowerCase().replace(/[_-]/g, ' ');
  const rank = CUSTOMARY.findLastIndex(([pattern]) => pattern.test(words));
  return rank < 0 ? CUSTOMARY.length : rank;
}

/** One colour and one place in the stack for each technology, throughout a report. */
export class Palette {
  private readonly entries = new Map<string, { colour: string; place: number }>();

  constructor(names: Iterable<string>) {
    // Of names that share a customary colour, the shortest gets the colour itself.
    const sorted = [...new Set(names)].sort().sort((a, b) => a.length - b.length);
    const ranked = sorted.map((name) => ({ name, rank: rankOf(name) })).sort((a, b) => a.rank - b.rank);
    const uses = new Map<string, number>();
    let others = 0;
    for (const { name, rank } of ranked) {
      const base = CUSTOMARY.at(rank)?.[1] ?? DISTINCT[others++ % DISTINCT.length];
      const turn = uses.get(base) ?? 0;
      uses.set(base, turn + 1);
      this.entries.set(name, { colour: shade(base, turn), place: this.entries.size });
    }
  }

  colour(name: string, otherwise = GREY): string {
    return this.entries.get(name)?.colour ?? otherwise;
  }

  /** Each name once, in stacking order. */
  ordered(names: Iterable<string>): string[] {
    const place = (name: string): number => this.entries.get(name)?.place ?? this.entries.size;
    return [...new Set(names)].sort((a, b) => place(a) - place(b));
  }
}

export type Colouring = Pick<Palette, 'colour' | 'ordered'>;

/** For names that are ours, not the user's. */
export function fixedPalette(entries: [name: string, colour: string][]): Colouring {
  const colours = new Map(entries);
  return {
    colour: (name) => colours.get(name) ?? GREY,
    ordered: (names) => {
      const present = new Set(names);
      return [...colours.keys()].filter((name) => present.has(name));
    },
  };
}
