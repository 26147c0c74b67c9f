import { withoutDuals, type MasterCut } from '../cuts/cut.ts';
import { SolverThread } from '../threads/solver-thread.ts';
import { INTEGERS, MASTER } from '../tuning.ts';
import type { MasterShape } from './master-rows.ts';
import { MasterSolver } from './master-solver.ts';
import type { MasterAnswer, MasterRequest } from './requests.ts';

/** The first task brings the shape. */
export interface MasterTask {
  kind: 'master';
  shape?: MasterShape;
  request: MasterRequest;
}

/** The master with a growing list of cuts: solved here where that is quick, otherwise on a thread. */
export class Master {
  /** Too costly to solve in every iteration. */
  readonly large: boolean;
  readonly manyIntegers: boolean;
  private solver?: MasterSolver | SolverThread<MasterTask, MasterAnswer>;
  private sent?: number;
  private readonly closing = new AbortController();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly shape: MasterShape,
    private readonly cuts: readonly MasterCut[],
    private readonly signal: AbortSignal,
  ) {
    this.large = shape.groupLinks.reduce((sum, links) => sum + links.length, 0) >= MASTER.largeRound;
    const integers = shape.own.integer?.reduce((sum, flag) => sum + flag, 0) ?? 0;
    this.manyIntegers = integers >= INTEGERS.many;
    signal.addEventListener('abort', () => this.closing.abort(), { signal: this.closing.signal });
  }

  /** With the cuts that the list holds at the call. Requests are answered in turn. */
  solve(asked: Omit<MasterRequest, 'cuts'>): Promise<MasterAnswer> {
    const { cuts } = this;
    // At first there is too little to wait for a thread.
    if (this.large && !asked.mip && cuts.length <= this.shape.groupLinks.length)
      return this.solveAlone({ ...asked, cuts: [...cuts] });
    const solver = (this.solver ??=
      this.large || this.manyIntegers ? new SolverThread<MasterTask, MasterAnswer>() : new MasterSolver(this.shape));
    const shape = this.sent === undefined ? this.shape : undefined;
    const request = { ...asked, cuts: cuts.slice(this.sent).map(withoutDuals) };
    this.sent = cuts.length;
    const answer = this.last.then(async (): Promise<MasterAnswer> => {
      if (solver instanceof MasterSolver) return solver.solve(request);
      const signal = this.signal.aborted ? this.signal : this.closing.signal;
      const task = { kind: 'master' as const, shape, request };
      const reply = await solver.run(task, signal, request.mip !== undefined);
      return reply ?? { status: 'stopped', bound: -Infinity };
    });
    this.last = answer.catch(() => {});
    return answer;
  }

  close(): void {
    this.closing.abort();
    if (this.solver instanceof MasterSolver) this.solver.dispose();
    else this.solver?.close();
  }

  /** With the request's cuts and no others, in this thread. */
  async solveAlone(request: MasterRequest, tentative = false): Promise<MasterAnswer> {
    const solver = new MasterSolver(this.shape, tentative);
    return solver.solve(request).finally(() => solver.dispose());
  }
}
