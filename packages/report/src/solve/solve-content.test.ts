import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solveContent } from './solve-content.ts';

const stored = (file: string) =>
  JSON.parse(readFileSync(new URL(`../../../api/fixtures/result-v1/${file}`, import.meta.url), 'utf8'));

function contentOf(ending: object) {
  const result = { ...stored('result.json'), ...ending };
  return solveContent({ name: 'stored', result, history: [], summary: stored('summary.json') });
}

test('a result of version 1 has its plan, and says that its assumptions were not recorded', async () => {
  const { sections, verdict, cautions } = await contentOf({});
  expect(cautions).toContainEqual(expect.stringMatching(/0\.1\.0.*prices/));
  expect([verdict.tone, sections[0].title]).toEqual(['good', 'Decide now']);
  expect(sections.find(({ title }) => title === 'Assumptions')?.parts).toMatchObject([{ title: 'Not recorded' }]);
});

test.each([
  [{ status: 'time-limit', gap: 0.002 }, /^Stopped at the time limit.*0\.2%/],
  [{ status: 'optimal', gap: 0.2 }, /that is wide.*20%/],
  [{ status: 'cancelled', gap: null, bound: null }, /nothing is proven/],
  [{ status: 'iteration-limit', gap: 0.03, stall: { message: 'Row big is to blame.' } }, /^Stalled.*3%\.\nRow big/],
])('after %j nothing is to be decided', async (ending, text) => {
  const content = await contentOf(ending);
  expect(content.verdict).toEqual({ tone: 'warning', text: expect.stringMatching(text) });
  expect(JSON.stringify(content)).not.toMatch(/Decide now|What to build|must be taken/);
  expect(content.sections[0].parts[0].note).toMatch(/^Do not decide/);
});
