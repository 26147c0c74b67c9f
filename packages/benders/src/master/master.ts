import type { CutStore } from '../cut-store.ts';
import { SolverThread } from '../solver-thread.ts';
import type { MasterShape } from './master-rows.ts';
import { MasterSolver } from './master-solver.ts';
import type { MasterAnswer, MasterRequest } from './questions.ts';

/** Slopes in one round of cuts, from which solving the master costs more than finding its centre. */
const LARGE_ROUND = 5000;
/** Integers from which a MIP may take long: it gets a thread, and a cutoff. */
const MANY_INTEGERS = 16;

/** The master with the store's cuts: solved here where that is quick, otherwise on a thread. */
export class Master {
  /** Too costly to solve in every iteration. */
  readonly large: boolean;
  readonly manyIntegers: boolean;
  private solver?: MasterSolver | SolverThread;
  private sent?: number;
  private readonly closing = new AbortController();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly shape: MasterShape,
    private readonly store: Pick<CutStore, 'cuts'>,
    private readonly signal: AbortSignal,
  ) {
    this.large = shape.groupLinks.reduce((sum, links) => sum + links.length, 0) >= LARGE_ROUND;
    const integers = shape.own.integer?.reduce((sum, flag) => sum + flag, 0) ?? 0;
    this.manyIntegers = integers >= MANY_INTEGERS;
    signal.addEventListener('abort', () => this.closing.abort(), { signal: this.closing.signal });
  }

  /** With the cuts that the store holds at the call. Requests are answered in turn. */
  solve(question: Omit<MasterRequest, 'cuts'>): Promise<MasterAnswer> {
    const { cuts } = this.store;
    // At first there is too little to wait for a thread.
    if (this.large && !question.mip && cuts.length <= this.shape.groupLinks.length)
      return this.solveAlone({ ...question, cuts: [...cuts] });
    const solver = (this.solver ??=
      this.large || this.manyIntegers ? new SolverThread() : new MasterSolver(this.shape));
    const shape = this.sent === undefined ? this.shape : undefined;
    const request = { ...question, cuts: cuts.slice(this.sent) };
    this.sent = cuts.length;
    const answer = this.last.then(async (): Promise<MasterAnswer> => {
      if (solver instanceof MasterSolver) return solver.solve(request);
      const signal = this.signal.aborted ? this.signal : this.closing.signal;
      const reply = await solver.run<MasterAnswer>(
        { kind: 'master', shape, request },
        signal,
        request.mip !== undefined,
      );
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

  private async solveAlone(request: MasterRequest): Promise<MasterAnswer> {
    const solver = new MasterSolver(this.shape);
    return solver.solve(request).finally(() => solver.dispose());
  }
}
