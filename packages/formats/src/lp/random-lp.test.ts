import fc from 'fast-check';
import { expect, it } from 'vitest';
import { asHighsReads, asWritten, HIGHS_SMALLEST, readContent } from '../../../../test/support/single-files.ts';

const settings = { seed: 1, numRuns: process.env.CENTRECUT_LONG_TESTS ? 10_000 : 200 };

const magnitude = fc.oneof(
  fc.nat(20).map(String),
  fc.tuple(fc.double({ min: 1, max: 10, noNaN: true }), fc.integer({ min: -8, max: 12 }), fc.nat(17)).chain((drawn) => {
    const [value, digits] = [drawn[0] * 10 ** drawn[1], drawn[2]];
    return fc.constantFrom(String(value), value.toFixed(digits), value.toExponential(digits).toUpperCase());
  }),
);
const blank = fc.constantFrom(' ', ' ', '  ', '\t', '\n ', ' \\ a remark: x <= 1\n ');
const joined = (...parts) => fc.tuple(...parts.flatMap((part) => [part, blank])).map((words) => words.join(''));
const number = fc.tuple(fc.constantFrom('', '+', '-'), magnitude).map((parts) => parts.join(''));
const NAMES = ['x0', 'x1', 'flow(a_b,2030)', 'p.max', 'e_in', 'Cap#2', 'y{1}', "z'"];
const name = fc.constantFrom(...NAMES);
const sum = fc
  .shuffledSubarray(NAMES, { minLength: 1 })
  .chain((names) =>
    joined(
      ...names.map((one) => joined(fc.constantFrom('+', '-'), fc.option(magnitude, { nil: '' }), fc.constant(one))),
    ),
  );
const bound = fc.oneof(
  fc.tuple(name, fc.constantFrom('free', 'FREE', '>= -inf', '<= +infinity', '>= -1e30')),
  fc.tuple(name, fc.constantFrom('<=', '>=', '='), number),
  fc.tuple(number, fc.constant('<='), name, fc.constant('<='), number),
);
const file = fc
  .record({
    sense: fc.constantFrom('min', 'Minimize', 'MAXIMIZE', 'max'),
    objective: sum,
    offset: fc.option(magnitude),
    heading: fc.constantFrom('st', 's.t.', 'Subject To', 'such that'),
    rows: fc.array(joined(sum, fc.constantFrom('<=', '>=', '='), number), { minLength: 1, maxLength: 5 }),
    bounds: fc.array(bound, { maxLength: 5 }),
    integers: fc.subarray(NAMES),
  })
  .map(({ sense, objective, offset, heading, rows, bounds, integers }) =>
    [
      `${sense}\n obj: ${objective} ${offset ? `- ${offset}` : ''}\n${heading}`,
      ...rows.map((row, i) => ` c${i}: ${row}`),
      'Bounds',
      ...bounds.map((words) => ` ${words.join(' ')}`),
      `General\n ${integers.join(' ')}\nEnd\n`,
    ].join('\n'),
  );

it('reads random files, in many spellings, exactly as HiGHS does', async () => {
  const agrees = async (text) => {
    expect(asWritten(readContent('a.lp', text).program, HIGHS_SMALLEST)).toEqual(await asHighsReads('lp', text));
  };
  await fc.assert(fc.asyncProperty(file, agrees), settings);
});

it('reads every number to the last bit', () => {
  const isExact = (numbers) => {
    const text = `min\n${numbers.map((written, j) => `+ ${written} x${j}`).join('\n')}\nend`;
    expect([...readContent('a.lp', text).program.master.cost]).toEqual(numbers.map((written) => Number(written) + 0));
  };
  fc.assert(fc.property(fc.array(number, { size: 'medium' }), isExact), settings);
});
