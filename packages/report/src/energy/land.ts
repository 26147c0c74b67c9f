import { readFile } from 'node:fs/promises';
import { bundledFile } from '@centrecut/program';
import type { Extent, Ring } from '../chart.ts';

/** About as many steps as the map is pixels high. */
const STEPS = 400;

interface Outline extends Extent {
  /** Longitude and latitude in turn, in hundredths of a degree. */
  points: number[];
}

function clipped({ points }: Outline, { west, east, south, north }: Extent, step: number): Ring {
  const ring: Ring = [];
  for (let k = 0; k < points.length; k += 2) {
    const x = Math.min(east, Math.max(west, points[k] / 100));
    const y = Math.min(north, Math.max(south, points[k + 1] / 100));
    const last = ring.at(-1);
    if (!last || Math.abs(x - last[0]) + Math.abs(y - last[1]) >= step) ring.push([x, y]);
  }
  return ring;
}

/** The countries around an extent, far enough to fill a wide or a tall frame, in no more detail than can be seen. */
export async function landAround({ west, east, south, north }: Extent): Promise<Ring[]> {
  const outlines = JSON.parse(await readFile(bundledFile('report-land.json'), 'utf8')) as Outline[];
  const span = Math.max(north - south, (east - west) / 2);
  const frame = {
    west: Math.floor(west - 2.5 * span),
    east: Math.ceil(east + 2.5 * span),
    south: Math.floor(south - span),
    north: Math.ceil(north + span),
  };
  return outlines
    .filter(
      (box) => box.east > frame.west && box.west < frame.east && box.north > frame.south && box.south < frame.north,
    )
    .map((outline) => clipped(outline, frame, (2 * span) / STEPS))
    .filter((ring) => ring.length > 3);
}
