import type { Program, Weights } from "./program.js";

/** Flow through each task and along each edge. */
export interface Flow {
  /** The flow through each task, by its position. */
  readonly tasks: Float64Array;
  /** The flow along each edge, by its number. */
  readonly edges: Float64Array;
}

/** What a solver claims. Nothing in it is believed until it has been checked. */
export interface Claim {
  /** The x of the program: among the best, one of least work. With scarce resources it may be any of the best. */
  readonly durations: Float64Array;
  /** Absent where the simple bound is the proof. */
  readonly flow?: Flow;
  /** The blend of areas that the flow prices. Default: the work alone. */
  readonly weights?: Weights;
  /** The dual of least work at the optimal deadline, if that is not `flow`. It tells which other x are as good. */
  readonly prices?: Flow;
  /** No other x is as good, or this one is not the best anyway. Either way there is nothing to choose. */
  readonly isOnly?: boolean;
}

export interface Effort {
  /** The solver may stop once upper value ≤ (1 + gap)·lower value. */
  readonly gap: number;
  /** Called now and then with the gap reached so far (Infinity before there is one) and the steps taken. */
  readonly onProgress?: (gap: number, steps: number) => void;
}

export interface Solver {
  /** The gap that an exact solve may leave to rounding. */
  readonly accuracy: number;
  /** Throws an InputError for a program past the solver's limit. */
  checkSize?(program: Program): void;
  solve(program: Program, effort: Effort): Claim | Promise<Claim>;
}
