import type { CommitmentTerms } from '../case/assets.ts';
import { valueAt } from '../case/value.ts';
import { NOTHING, scaled } from '../model/amount.ts';
import type { Activity, Hourly, Operation, RowWriter } from '../model/operation.ts';

/** Adds what was started in the `steps` up to and with this one, round the season's end. */
function addStarts(rows: RowWriter, start: Activity, hour: number, steps: number): void {
  for (let back = 0; back < steps; back++) rows.term(start, (hour - back + rows.hours) % rows.hours, rows.stepHours);
}

/**
 * Relaxed unit commitment. `output` lies between the minimum load and the capacity that is online, which is at most what
 * is `available`. A start is in MW an hour, like every activity that has a cost.
 */
export function commit(operation: Operation, terms: CommitmentTerms, output: Activity, available: Hourly): void {
  const { minLoad = 0, minUpHours = 0, minDownHours = 0 } = terms;
  // With no minimum load a fleet can stay online for nothing.
  if (minLoad === 0) return;
  const startCost = valueAt(terms.startCost, operation.node);
  if (startCost === 0 && minUpHours <= 1 && minDownHours <= 1) return;
  const { id, asset } = output;
  const online = operation.add({ kind: 'online', id, asset, limit: [available] });
  const start = operation.add({ kind: 'start', id, asset, costs: { start: startCost } });
  const fleet = scaled(available.amount, available.profile?.max ?? 1);
  operation.rules.push((rows) => {
    const { hours, stepHours } = rows;
    const [up, down] = [minUpHours, minDownHours].map((time) => Math.min(hours, Math.ceil(time / stepHours - 1e-9)));
    for (let hour = 0; hour < hours; hour++) {
      rows.term(output, hour, 1).term(online, hour, -1).atMost(NOTHING);
      rows.term(online, hour, minLoad).term(output, hour, -1).atMost(NOTHING);
      if (hours === 1) continue;
      const before = (hour || hours) - 1;
      rows.term(online, hour, 1).term(online, before, -1).term(start, hour, -stepHours).atMost(NOTHING);
      if (up > 1) {
        addStarts(rows, start, hour, up);
        rows.term(online, hour, -1).atMost(NOTHING);
      }
      if (down > 1) {
        // What was online that long ago cannot have been stopped and started again since.
        addStarts(rows, start, hour, down);
        rows.term(online, (hour - down + hours) % hours, 1).atMost(fleet);
      }
    }
  });
}
