import { InputError, messageOf } from '@centrecut/program';
import { readPlainText } from '../text/files.ts';

const STRING = /"(?:[^"\\\n]|\\.)*"?/.source;
const COMMENT = new RegExp(`${STRING}|//.*|/\\*[^]*?(?:\\*/|$)`, 'g');
const TRAILING_COMMA = new RegExp(`${STRING}|,(?=\\s*[}\\]])`, 'g');

function blankOut(text: string, pattern: RegExp): string {
  return text.replace(pattern, (match) => (match[0] === '"' ? match : match.replace(/./g, ' ')));
}

/** Whether the text is wrong, and not just unfinished. */
function hasFault(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    const message = messageOf(error);
    return !message.startsWith('Unexpected end') && !message.includes(`position ${text.length}`);
  }
}

/** Node does not say where every fault is, so find the fewest lines that hold it. */
function faultyLine(lines: string[]): number {
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (hasFault(`${lines.slice(0, middle).join('\n')}\n`)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** JSON, with the comments and trailing commas that hand-edited options have. */
export function readJson(file: string): unknown {
  const text = blankOut(blankOut(readPlainText(file), COMMENT), TRAILING_COMMA);
  try {
    return JSON.parse(text);
  } catch {
    const line = faultyLine(text.trimEnd().split('\n'));
    throw new InputError('This is not valid JSON. Check the quotes and commas here and above.', { file, line });
  }
}
