import { Part } from './part.ts';
import type { PartData } from './parts.ts';

export type Method = { [K in keyof Part]: Part[K] extends (...args: never[]) => unknown ? K : never }[keyof Part];

/** For some blocks: their data, or a call with each one's arguments. */
export type Order = { open: PartData[] } | { method: Method; args: unknown[][] };

/** The blocks that one thread holds. */
export class PartGroup {
  private parts: Part[] = [];

  obey(order: Order): unknown[] {
    if ('open' in order) {
      this.parts = order.open.map((data) => new Part(data));
      return [];
    }
    return this.parts.map((part, k) =>
      (part[order.method] as (...args: unknown[]) => unknown).apply(part, order.args[k]),
    );
  }
}
