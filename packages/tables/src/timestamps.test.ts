import { expect, it } from 'vitest';
import { draws } from '../../../test/support/draws.ts';
import { parseStamp, stampReader } from './timestamps.ts';

const dates = ['2015-01-1', '2015-01-10', '1/2/20', '1/2/2015', '1.2.2015', '1 Feb 20', 'Feb 1, 2015', '20150101', 'x'];
const clocks = ['', ' 1', ' 13:00', 'T13:00Z', ' Z', ' 1:00 pm', ' 25:00', '5 01:00', ' 00:00 - 1.2.2015 01:00'];

it('reads each stamp of a column as it would on its own', () => {
  const { below, pick } = draws(1);
  const inColumn = stampReader();
  let [date, understood] = [dates[0], 0];
  for (let row = 0; row < 5000; row++) {
    if (below(3) === 0) date = pick(dates);
    const text = date + pick(clocks);
    expect(inColumn(text), text).toEqual(parseStamp(text));
    if (parseStamp(text)) understood++;
  }
  expect(understood).toBeGreaterThan(2500);
});
