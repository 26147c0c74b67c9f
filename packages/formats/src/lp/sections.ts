import type { Scanner } from './scanner.ts';

export type Section = 'rows' | 'bounds' | 'general' | 'binary' | 'end' | Unsupported;

/** What each section that cannot be solved would add to the model. Writers leave empty ones, which do no harm. */
export const UNSUPPORTED = {
  semi: 'Semi-continuous variables',
  sos: 'Special ordered sets (SOS)',
  lazy: 'Lazy constraints',
  cuts: 'User cuts',
  functions: 'General constraints',
  piecewise: 'Piecewise-linear terms',
};
type Unsupported = keyof typeof UNSUPPORTED;

/** Each header, and the tokens that follow its first. */
const HEADERS: [header: RegExp, section: Section, moreTokens: number][] = [
  [/^(subject\s+to|such\s+that)\b/i, 'rows', 1],
  [/^(st\.?|s\.t\.?)(\s|$)/i, 'rows', 0],
  [/^bounds?(\s|$)/i, 'bounds', 0],
  [/^general\s+constraints?$/i, 'functions', 1],
  [/^gen(constrs?|cons)$/i, 'functions', 0],
  [/^(gen|generals?|integers?)(\s|$)/i, 'general', 0],
  [/^(bin|binary|binaries)(\s|$)/i, 'binary', 0],
  [/^semi\s-(continuous|integers?)(\s|$)/i, 'semi', 2],
  [/^semis?(\s|$)/i, 'semi', 0],
  [/^sos[12]?(\s|$)/i, 'sos', 0],
  [/^lazy\s+constraints$/i, 'lazy', 1],
  [/^user\s+cuts$/i, 'cuts', 1],
  [/^pwl(obj)?$/i, 'piecewise', 0],
  [/^end$/i, 'end', 0],
];
const FIRST_WORD =
  /^(su(bject|ch)|s\.?t\.?|bounds?|gen(erals?|cons(trs?)?)?|integers?|bin(ary|aries)?|semis?|sos[12]?|lazy|user|pwl(obj)?|end)$/i;
/** After these, the word before is a variable's name. */
const CONTINUES = /^([-+<>=]|free$)/i;

export interface Header {
  section: Section;
  tokens: number;
}

/**
 * The header at this token, if it is one. Planners call their variables `gen`, `st` or `bin`, so a header must open its
 * line and must not read as the start of a row or a bound; and an indented variable's name is never one.
 */
export function headerAt(scanner: Scanner, isColumn: (name: string) => boolean): Header | undefined {
  const { word, opensLine } = scanner;
  if (!opensLine || word.length > 10 || !scanner.is('name') || !FIRST_WORD.test(word)) return undefined;
  if (scanner.isIndented && isColumn(word)) return undefined;
  const { rest } = scanner;
  const [, section, moreTokens = 0] = HEADERS.find(([header]) => header.test(`${word} ${rest}`.trim())) ?? [];
  if (!section || (moreTokens === 0 && CONTINUES.test(rest))) return undefined;
  return { section, tokens: 1 + moreTokens };
}
