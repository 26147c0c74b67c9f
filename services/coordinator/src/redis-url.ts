import { InputError } from '@centrecut/program';

const ESCAPES = 'In a password, write % as %25, / as %2F, ? as %3F and # as %23.';

function decodes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** Checks a Redis URL, and returns its host and port. It may hold a password, so messages name no more than that. */
export function placeOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.host || (url.pathname + url.search + url.hash).includes('@')) {
    const advice = text.includes('@') ? ` ${ESCAPES}` : '';
    throw new InputError(
      `--redis must be a URL such as redis://127.0.0.1:6379 or rediss://:PASSWORD@HOST:6380.${advice}`,
    );
  }
  if (!decodes(url.username) || !decodes(url.password)) {
    throw new InputError(`The password or user name in --redis has a % that begins no escape. ${ESCAPES}`);
  }
  return url.host;
}

/** What to try where Redis refuses the URL's password. */
export function passwordAdvice(text: string): string {
  return `Check the password in --redis.${new URL(text).password.includes('%') ? ` ${ESCAPES}` : ''}`;
}
