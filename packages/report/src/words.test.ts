import { expect, test } from 'vitest';
import { branchWords, spoken, spokenApart, technologyWords } from './words.ts';

test.each([
  ['co2Cap', 'CO₂ cap'],
  ['hydrogen_demand', 'hydrogen demand'],
  ['season12', 'season 12'],
  ['priceEUA', 'priceEUA'],
  ['NO2', 'NO2'],
])('%s is spoken as %s', (key, words) => {
  expect(spoken(key)).toBe(words);
});

test.each([
  ['Windoffshoregrounded', 'Wind offshore grounded'],
  ['Bio10cofiringCCS', 'Bio 10 cofiring CCS'],
  ['LigniteCCSadv', 'Lignite CCS adv'],
  ['Li-Ion_BESS', 'Li-Ion BESS'],
  ['floating-offshore wind', 'floating-offshore wind'],
])('the technology %s reads as %s', (name, words) => {
  expect(technologyWords(name)).toBe(words);
});

test('keys that would read alike stay as they are', () => {
  expect(spokenApart(['gasPrice', 'gas_price'])).toEqual(['gasPrice', 'gas_price']);
});

test('the branches of two trees are parted by a comma', () => {
  expect(branchWords('high-low_dear')).toBe('high-low, dear');
});
