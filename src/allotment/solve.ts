import { CheckError, messageOf, processWarning, type Warn } from "../base/errors.js";
import { asChoice, asNumber, type Range } from "../base/fields.js";
import { isAtMost } from "../base/tolerance.js";
import { check, type Checked } from "./certificate.js";
import { chooseOptimum } from "./choice/choose.js";
import { flowSolver } from "./flow/solver.js";
import { highsSolver } from "./highs.js";
import { jsSolver } from "./js.js";
import { simpleBound, type Program } from "./program.js";
import type { Effort, Solver } from "./solver.js";

const SOLVERS = { flow: flowSolver, highs: highsSolver, js: jsSolver };

export type SolverName = keyof typeof SOLVERS;
export const SOLVER_NAMES = Object.keys(SOLVERS) as SolverName[];
export const GAP_RANGE: Range = { min: 0, max: 1 };

export interface SolveOptions {
  /** Default `flow`. */
  readonly solver?: SolverName;
  /** Lets `flow` stop at this certified relative gap. Default 0: exact. */
  readonly gap?: number;
  readonly onProgress?: Effort["onProgress"];
  /** Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

export interface Solution extends Checked {
  /** upper / lower − 1, or 0 where that is within the solver's accuracy. */
  readonly gap: number;
  /** The solver whose answer passed the check. */
  readonly solver: SolverName;
}

export function checkSolverSize(solver: SolverName, program: Program): void {
  SOLVERS[solver].checkSize?.(program);
}

export async function solveProgram(
  program: Program,
  options: SolveOptions = {},
  solvers: Record<SolverName, Solver> = SOLVERS,
): Promise<Solution> {
  const name = asChoice(options.solver ?? "flow", "solver", "solver", SOLVER_NAMES);
  const gap = asNumber(options.gap ?? 0, "gap", GAP_RANGE);

  async function attempt(solver: SolverName): Promise<Solution> {
    const { accuracy } = solvers[solver];
    solvers[solver].checkSize?.(program);
    const claim =
      simpleBound(program) === 0
        ? { durations: program.fastest.slice() }
        : await solvers[solver].solve(program, { gap, onProgress: options.onProgress });
    let checked = check(program, claim);
    const chosen = chooseOptimum(program, claim, checked);
    if (chosen) {
      const again = check(program, { ...claim, durations: chosen });
      // The choice trusts the solver's dual, so it is checked like any claim.
      if (isAtMost(again.upper, checked.upper, accuracy / 4) && isAtMost(again.work, checked.work, accuracy)) {
        checked = again;
      }
    }
    const reached = checked.upper === checked.lower ? 0 : checked.upper / checked.lower - 1;
    if (!(reached >= -accuracy && reached <= Math.max(gap, accuracy))) {
      throw new CheckError(`the ${solver} solver failed its check, between ${checked.lower} and ${checked.upper}`);
    }
    return { ...checked, gap: reached > accuracy ? reached : 0, solver };
  }

  try {
    return await attempt(name);
  } catch (error) {
    if (name !== "flow" || !(error instanceof CheckError)) throw error;
    const warn = options.onWarning ?? processWarning;
    warn(`${messageOf(error)}; falling back to highs`);
    return attempt("highs");
  }
}
