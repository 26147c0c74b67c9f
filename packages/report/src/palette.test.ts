import { expect, test } from 'vitest';
import { Palette } from './palette.ts';

const FUELS = ['Gas', 'Coal', 'Lignite', 'Bio'].flatMap((fuel) =>
  ['', ' existing', ' CCS', ' CCS adv'].map((kind) => fuel + kind),
);
const NAMES = [
  ...FUELS,
  'Wind onshore',
  'Wind offshore',
  'Solar',
  ...Array.from({ length: 30 }, (_, k) => `plant ${k}`),
];

test('gives every technology a colour of its own, whatever their order', () => {
  const colours = (palette: Palette) => NAMES.map((name) => palette.colour(name));
  expect(new Set(colours(new Palette(NAMES))).size).toBe(NAMES.length);
  expect(colours(new Palette(NAMES.toReversed()))).toEqual(colours(new Palette(NAMES)));
});

test('knows a technology by its name, however that is spelt', () => {
  const colour = (name: string) => new Palette([name]).colour(name);
  expect(colour('Wind_offshr')).toBe(colour('offshore-wind'));
  expect(colour('Wind_offshr')).not.toBe(colour('Wind_onshr'));
  expect(colour('hydrogen')).not.toBe(colour('hydro'));
  expect(new Palette(NAMES).ordered(['plant 1', 'Solar', 'Gas', 'Coal'])).toEqual(['Coal', 'Gas', 'Solar', 'plant 1']);
});
