import { CheckError, messageOf, type Warn } from "../base/errors.js";
import { asChoice, asNumber, type Range } from "../base/fields.js";
import { isAtMost } from "../base/tolerance.js";
import { processWarning } from "../base/warning.js";
import { FOR_SOLVERS } from "../model/unit-free.js";
import { check, type Checked } from "./certificate.js";
import { chooseOptimum } from "./choice/choose.js";
import { flowSolver } from "./flow/solver.js";
import { highsSolver, requireHighs } from "./highs.js";
import { jsSolver } from "./js.js";
import { inUnitOf, simpleBound, type Program } from "./program.js";
import type { Claim, Effort, Solver } from "./solver.js";

const SOLVERS = { flow: flowSolver, highs: highsSolver, js: jsSolver };

/** What solves the LP: our own `flow`, HiGHS, or `js`, which is the LP as the paper states it. */
export type SolverName = keyof typeof SOLVERS;
export const SOLVER_NAMES = Object.keys(SOLVERS) as SolverName[];
export const GAP_RANGE: Range = { min: 0, max: 1 };

/** How the LP of the lower bound is solved. */
export interface SolveOptions {
  /** Default `flow`. */
  readonly solver?: SolverName;
  /** Lets `flow` stop at this certified relative gap. Default 0: exact. */
  readonly gap?: number;
  /** Is called now and then with the gap reached so far (Infinity before there is one) and the steps taken. */
  readonly onProgress?: (gap: number, steps: number) => void;
  /** Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

export interface Solution extends Pick<Checked, "lower" | "upper" | "certificate" | "durations" | "path" | "work"> {
  /** max(critical path at the fastest times, least work / m). */
  readonly simple: number;
  /** upper / lower − 1, or 0 where that is within the solver's accuracy. */
  readonly gap: number;
  /** The solver whose answer passed the check. */
  readonly solver: SolverName;
}

export function checkSolverSize(solver: SolverName, program: Program): void {
  SOLVERS[solver].checkSize?.(program);
}

async function claimOf(solver: Solver, program: Program, effort: Effort): Promise<Claim> {
  if (simpleBound(program) === 0) return { durations: program.fastest.slice() };
  if (program.areas.length === 0) return solver.solve(program, effort);
  // Where a resource has a price, the solver chooses among the optima, and the last digits of the times sway it.
  // Those depend on the unit, so it gets numbers that are the same in every unit.
  const free = program.unitFree(FOR_SOLVERS);
  const found = await solver.solve(free, effort);
  const claim = { ...found, durations: inUnitOf(program, free, found.durations) };
  // On curves that are all but flat, even that little rounding can move the optimum.
  const { lower, upper } = check(program, claim);
  return upper <= lower * (1 + Math.max(effort.gap, solver.accuracy)) ? claim : solver.solve(program, effort);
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
    const claim = await claimOf(solvers[solver], program, { gap, onProgress: options.onProgress });
    let checked = check(program, claim);
    const chosen = chooseOptimum(program, claim, checked);
    if (chosen) {
      const again = check(program, { ...claim, durations: chosen });
      // The choice trusts the solver's dual, so it is checked like any claim.
      if (isAtMost(again.upper, checked.upper, accuracy / 4) && isAtMost(again.work, checked.work, accuracy)) {
        checked = again;
      }
    }
    const { lower, upper, certificate, durations, path, work } = checked;
    const reached = upper === lower ? 0 : upper / lower - 1;
    if (!(reached >= -accuracy && reached <= Math.max(gap, accuracy))) {
      throw new CheckError(`the ${solver} solver failed its check, between ${lower} and ${upper}`);
    }
    const simple = simpleBound(program);
    return { lower, upper, certificate, durations, path, work, simple, gap: reached > accuracy ? reached : 0, solver };
  }

  try {
    return await attempt(name);
  } catch (error) {
    if (name !== "flow" || !(error instanceof CheckError)) throw error;
    requireHighs(`${messageOf(error)}; highs would take over`);
    const warn = options.onWarning ?? processWarning;
    warn(`${messageOf(error)}; falling back to highs`);
    return attempt("highs");
  }
}
