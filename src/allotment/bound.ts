import { InputError } from "../base/errors.js";
import type { Clock } from "../model/clock.js";
import { withAttemptsAsOne, withoutFailures } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import { sinceOrigin } from "../model/origin.js";
import type { Certificate } from "./certificate.js";
import { createProgram, type Program, type ProgramShape } from "./program.js";
import { parseShape } from "./shape.js";
import { solveProgram, type Solution, type SolveOptions, type SolverName } from "./solve.js";

/** The LP's lower bound on the makespan, with its proof. */
export interface LowerBound {
  /** No schedule is shorter. It is the certificate's value, recomputed apart from the solver. */
  readonly value: number;
  /** The LP's value at `durations`, so the optimum lies from `value` to here. */
  readonly upper: number;
  /** upper / value − 1, both counted from the first instant at which a task can run. It is 0 for an exact solve. */
  readonly gap: number;
  /** max(critical path at the fastest times, least work / m). */
  readonly simple: number;
  /** The solver that found it, which is `highs` if `flow` failed its check. */
  readonly solver: SolverName;
  /** The proof, from which `value` can be recomputed without a solver. */
  readonly certificate: Certificate;
  /** Each task's fractional time. */
  readonly durations: Float64Array;
}

/** Solves each LP of one instance at most once, however many policies ask. Its answers count time from the origin. */
export class SharedLp {
  /** Wall time spent solving. */
  seconds = 0;
  /** The given one, moved to its origin. */
  readonly instance: Instance;
  private readonly solved = new Map<string, Promise<Solution>>();
  private forPolicies?: SharedLp;

  constructor(
    readonly given: Instance,
    private readonly options: SolveOptions = {},
  ) {
    this.instance = sinceOrigin(given);
  }

  /** Under noise, the estimated and the real times each have their LPs. Without it, they share these. */
  withOtherTimes(other: Instance): SharedLp {
    return other === this.given ? this : new SharedLp(other, this.options);
  }

  /** The LPs that a policy may ask for, which know nothing of the failures to come. */
  withoutFailures(): SharedLp {
    return (this.forPolicies ??= this.withOtherTimes(withoutFailures(this.given)));
  }

  solve(curve: ProgramShape["curve"] = "hull"): Promise<Solution> {
    const known = this.solved.get(curve);
    if (known) return known;
    const solution = this.solveAfresh(curve);
    this.solved.set(curve, solution);
    // A missing solver can be supplied, and then the next call must try again.
    solution.catch((error) => error instanceof InputError && this.solved.delete(curve));
    return solution;
  }

  async bound(): Promise<LowerBound> {
    const { lower, upper, gap, simple, solver, certificate, durations } = await this.solve();
    return { value: lower, upper, gap, simple, solver, certificate, durations };
  }

  /** The durations for an LP of another shape. It bounds nothing and is not shared, so within 1% will do. */
  async solveVariant(shape: ProgramShape): Promise<Float64Array> {
    const { gap = 0, onWarning } = this.options;
    return (
      await solveProgram(createProgram(this.instance, parseShape(shape)), { gap: Math.max(gap, 0.01), onWarning })
    ).durations.subarray(0, this.instance.size);
  }

  private async solveAfresh(curve: ProgramShape["curve"]): Promise<Solution> {
    const began = performance.now();
    const program = createProgram(withAttemptsAsOne(this.instance), { curve });
    const solution = await solveProgram(program, this.options);
    this.seconds += (performance.now() - began) / 1000;
    return withoutReleaseTasks(this.instance, program, solution);
  }
}

/** The flow from a task that stood for a release time is flow that begins at the released task. */
function withoutReleaseTasks({ size }: Instance, { graph }: Program, solution: Solution): Solution {
  const { certificate: found, durations } = solution;
  if (graph.size === size) return solution;
  const certificate =
    found.type === "path"
      ? found
      : {
          ...found,
          tasks: found.tasks.slice(0, size),
          edges: found.edges.filter((_, edge) => graph.incoming.tasks[edge] < size),
        };
  return { ...solution, certificate, durations: durations.slice(0, size) };
}

/** The LP lower bound C* on the makespan, with the certificate that proves it. */
export async function lowerBound(instance: Instance, options: SolveOptions = {}): Promise<LowerBound> {
  const lp = new SharedLp(instance, options);
  return boundOnUsersClock(await lp.bound(), lp.instance.clock);
}

export function boundOnUsersClock(bound: LowerBound, clock: Clock): LowerBound {
  if (clock.origin === 0) return bound;
  const { value, upper, simple, certificate } = bound;
  return {
    ...bound,
    value: clock.reading(value),
    upper: clock.reading(upper),
    simple: clock.reading(simple),
    certificate: certificate.type === "flow" ? { ...certificate, origin: clock.origin } : certificate,
  };
}
