export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function withSubscripts(text: string): string {
  return text.replace(/\bco2\b/gi, 'CO₂');
}

/** A key of the case as words: `co2Cap` and `co2_cap` are "CO₂ cap". */
export function spoken(key: string): string {
  const parted = key.replace(/(?<=[\p{Ll}\d])\p{Lu}(?=\p{Ll})/gu, (first) => ` ${first.toLowerCase()}`);
  const words = parted.replace(/(?<=[\p{L}\d])[_-](?=[\p{L}\d])/gu, ' ').replace(/(?<=\p{L}{3})(?=\d+$)/u, ' ');
  return withSubscripts(words).replace(/\b(ccs|chp|ets|lng|pv)\b/g, (short) => short.toUpperCase());
}

/** EMPIRE takes the spaces out of its technologies' names. These are the words that follow one. */
const GLUED =
  /(?<=\p{L}{3}|\d(?!\d))(?=existing|o(n|ff)shore|grounded|floating|regulated|run-of|\d+cofiring|(?<=\d)cofiring|CCS|[CO]CGT|(?<=CCS)(adv|sup)|Pump|Storage)/gu;

/** A technology's name as its author spelt it, but with its words apart: `Windonshore` is "Wind onshore". */
export function technologyWords(name: string): string {
  return name.replace(GLUED, ' ').replace(/(?<=[\p{L}\d])_(?=[\p{L}\d])/gu, ' ');
}

/** Each key as words; but all as they are, where two would then read alike. */
export function spokenApart(keys: string[]): string[] {
  const words = keys.map(spoken);
  return new Set(words).size === new Set(keys).size ? words : keys;
}

/** Independent trees join their branches' names with an underscore. */
export function branchWords(branch: string): string {
  return branch.replace(/(?<=[^_])_(?=[^_])/g, ', ');
}

/** A node's name is its year and its branches. */
export function nodeWords(node: string): string {
  return branchWords(node.replace(/^(\d+)-/, '$1_'));
}

/** "a", "a and b", "a, b and c". */
export function inProse(items: string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** Such as `2019-01-14 08:00`, which a spreadsheet reads as a time. */
export function clockTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString().slice(0, 16).replace('T', ' ');
}
