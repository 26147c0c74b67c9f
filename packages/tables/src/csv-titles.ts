const MAX_TITLE_LINES = 500;

const isComment = (line: string): boolean => /^\s*#./.test(line) && !/^\s*#\s*[,;\t|]/.test(line);
const isUnbalanced = (line: string): boolean => line.split('"').length % 2 === 0;

/** The lines from the first that is no comment. */
export function belowComments(lines: string[]): string[] {
  const first = lines.findIndex((line) => line.trim() !== '' && !isComment(line));
  return first > 0 && first < lines.length - 1 ? lines.slice(first) : lines;
}

/**
 * Lines above the header are prose or JSON, whose quotation marks follow no rule of CSV. Where they would break the
 * parser, or swallow the header, they become apostrophes.
 */
export function withPlainTitles(text: string, parses: (titles: string, separator: string) => boolean): string {
  const lines = text.slice(0, 1e6).split('\n', 2 * MAX_TITLE_LINES);
  if (!lines.slice(0, MAX_TITLE_LINES).some((line) => line.includes('"'))) return text;
  const bare = lines.map((line) => (isComment(line) ? '' : line.replace(/"[^"]*"/g, 'q')));
  const { separator, width } = usualShape(bare);
  const isSound = (line: string): boolean => !isUnbalanced(line) && parses(line, separator);
  const header = bare
    .slice(0, MAX_TITLE_LINES)
    .findIndex((line, at) => line.trim() !== '' && line.split(separator).length >= width && isSound(lines[at]));
  if (header <= 0) return text;
  const titles = lines.slice(0, header);
  const isData = lines[header].split(separator).some((cell) => /^"?-?[\d.,]+"?$/.test(cell));
  // A heading may run over several lines; and a broken one is no title.
  if (parses(titles.join('\n'), separator) || (isData && !titles.every(isComment))) return text;
  const plain = titles.map((line) => (isSound(line) ? line : line.replaceAll('"', "'"))).join('\n');
  return plain + text.slice(plain.length);
}

/** The separator and the number of cells that most lines have. */
function usualShape(lines: string[]): { separator: string; width: number } {
  let best = { separator: ',', width: 1, count: 0 };
  for (const separator of ['\t', ';', '|', ',']) {
    const counts = new Map<number, number>();
    for (const line of lines) {
      const width = line.split(separator).length;
      const count = (counts.get(width) ?? 0) + 1;
      counts.set(width, count);
      if (width > 1 && count > best.count) best = { separator, width, count };
    }
  }
  return best;
}
