import { NOTHING } from '../model/amount.ts';
import type { Line, Operation } from '../model/operation.ts';

/** Lines, each with 1 where a walk follows it from `from` to `to`, and −1 where it goes against it. */
type Walk = [line: Line, sign: number][];

/** One cycle for each line outside a spanning forest. The forest is grown breadth first, which keeps cycles short. */
function cyclesOf(lines: Line[]): Walk[] {
  const around = new Map<string, Walk>();
  const touch = (bus: string, step: Walk[number]): void => {
    if (!around.get(bus)?.push(step)) around.set(bus, [step]);
  };
  for (const line of lines) {
    touch(line.from, [line, 1]);
    touch(line.to, [line, -1]);
  }
  const fromRoot = new Map<string, Walk>();
  const spanning = new Set<Line>();
  for (const root of around.keys()) {
    if (fromRoot.has(root)) continue;
    fromRoot.set(root, []);
    const queue = [root];
    for (const bus of queue) {
      for (const [line, sign] of around.get(bus) ?? []) {
        const next = sign > 0 ? line.to : line.from;
        if (fromRoot.has(next)) continue;
        fromRoot.set(next, [...(fromRoot.get(bus) ?? []), [line, sign]]);
        spanning.add(line);
        queue.push(next);
      }
    }
  }
  return lines
    .filter((line) => !spanning.has(line))
    .map((line) => {
      const [out, home] = [fromRoot.get(line.from) ?? [], fromRoot.get(line.to) ?? []];
      let shared = 0;
      while (shared < out.length && out[shared][0] === home[shared]?.[0]) shared++;
      const back = home.slice(shared).map(([other, sign]): Walk[number] => [other, -sign]);
      return [...out.slice(shared), [line, 1], ...back];
    });
}

/** Kirchhoff's voltage law: round each cycle, reactance × flow adds up to 0. */
export function obeyKirchhoff(operation: Operation): void {
  for (const cycle of cyclesOf(operation.lines)) {
    // Only ratios matter, so the unit of reactance must not reach the solver.
    const largest = Math.max(...cycle.map(([{ reactance }]) => reactance));
    operation.rules.push((rows) => {
      for (let hour = 0; hour < rows.hours; hour++) {
        for (const [{ reactance, flows }, sign] of cycle) {
          for (const { activity, rate } of flows) rows.term(activity, hour, (sign * rate * reactance) / largest);
        }
        rows.equals(NOTHING);
      }
    });
  }
}
