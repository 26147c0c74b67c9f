import type { Random } from './random.ts';

export interface Site {
  /** Degrees north and east. */
  latitude: number;
  longitude: number;
}

const WAVES = 32;
const STEP_HOURS = 6;
const KM_PER_DEGREE = 111.2;
export const RADIANS_PER_DEGREE = Math.PI / 180;

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
}

/** Kilometres from the Earth's centre. */
function position({ latitude, longitude }: Site): number[] {
  const [north, east] = [latitude * RADIANS_PER_DEGREE, longitude * RADIANS_PER_DEGREE];
  const unit = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
  return unit.map((coordinate) => (coordinate * KM_PER_DEGREE) / RADIANS_PER_DEGREE);
}

/**
 * Hourly noise with a variance of about 1, alike over `reachKm` and over `memoryHours`. It is a sum of plane waves with
 * drifting amplitudes, so that a site's weather does not depend on which other sites there are.
 */
export function weatherField(
  random: Random,
  hours: number,
  { reachKm, memoryHours }: { reachKm: number; memoryHours: number },
): (site: Site) => Float64Array {
  const waves = Array.from({ length: WAVES }, () => [0, 1, 2].map(() => normal(random) / reachKm));
  const steps = Math.ceil(hours / STEP_HOURS) + 1;
  const kept = Math.exp(-STEP_HOURS / memoryHours);
  const width = 2 * WAVES;
  const amplitudes = new Float64Array(steps * width);
  for (let k = 0; k < amplitudes.length; k++) {
    // Uniform draws are cheaper, and their sum over waves and steps is as good as normal.
    const draw = Math.sqrt(12) * (random.uniform() - 0.5);
    amplitudes[k] = k < width ? draw : kept * amplitudes[k - width] + Math.sqrt(1 - kept * kept) * draw;
  }
  return (site) => {
    const at = position(site);
    const shape = waves
      .map((wave) => wave[0] * at[0] + wave[1] * at[1] + wave[2] * at[2])
      .flatMap((phase) => [Math.cos(phase), Math.sin(phase)]);
    const values = new Float64Array(hours);
    let before = 0;
    for (let step = 0; step < steps; step++) {
      let knot = 0;
      for (let k = 0; k < width; k++) knot += amplitudes[step * width + k] * shape[k];
      knot /= Math.sqrt(WAVES);
      for (let hour = Math.max(0, step - 1) * STEP_HOURS; hour < Math.min(hours, step * STEP_HOURS); hour++) {
        values[hour] = before + ((knot - before) * (hour % STEP_HOURS)) / STEP_HOURS;
      }
      before = knot;
    }
    return values;
  };
}
