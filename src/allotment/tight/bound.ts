import { NONE } from "../../base/task-heap.js";
import { isAtMost, SOLVER_ROUNDING } from "../../base/tolerance.js";
import type { Clock } from "../../model/clock.js";
import { withAttemptsAsOne } from "../../model/failures.js";
import type { Instance } from "../../model/instance.js";
import { inheritedReleases } from "../../model/origin.js";
import { earliestFinishes } from "../../model/paths.js";
import { COARSE, unitFree } from "../../model/unit-free.js";
import { SharedLp, type LowerBound } from "../bound.js";
import type { Certificate } from "../certificate.js";
import { createProgram } from "../program.js";
import type { SolveOptions } from "../solve.js";
import { resourceNames, type AreaProblem } from "./arcs.js";
import { checkTight, type AreaFlow, type TightCertificate } from "./certificate.js";
import { solveExactly } from "./exact.js";
import { solveByPasses } from "./passes.js";

/** The tight lower bound on the makespan, with its proof. */
export interface TightBound {
  /** No schedule is shorter, with resizing or without. It is never below the LP bound. */
  readonly value: number;
  /** It is the optimum of the LP with all area arcs. Otherwise the solve stopped early. */
  readonly isExact: boolean;
  /** The LP's own, where area arcs add nothing. */
  readonly certificate:
    | ({
        /** The bound follows from a flow that uses area arcs. */
        readonly type: "areas";
      } & TightCertificate)
    | Certificate;
}

export const MOST_EXACT = 400;

/** The LP bound, raised by the area that the tasks between any two others need. */
export async function tightBound(instance: Instance, options: SolveOptions = {}): Promise<TightBound> {
  const lp = new SharedLp(instance, options);
  return tightOnUsersClock(tighten(lp.instance, await lp.bound()), lp.instance.clock);
}

export function tightOnUsersClock(bound: TightBound, clock: Clock): TightBound {
  if (clock.origin === 0) return bound;
  const { certificate: found } = bound;
  const value = clock.reading(bound.value);
  if (found.type === "path") return { ...bound, value };
  if (found.type === "flow") return { ...bound, value, certificate: { ...found, origin: clock.origin } };
  const arcs = found.arcs.map((arc) =>
    arc.release === undefined ? arc : { ...arc, release: clock.reading(arc.release) },
  );
  return { ...bound, value, certificate: { ...found, arcs, origin: clock.origin } };
}

/** The instance and both bounds count time from the origin. */
export function tighten(instance: Instance, lp: LowerBound, mostExact = MOST_EXACT): TightBound {
  if (lp.value === 0) return { value: 0, isExact: true, certificate: lp.certificate };
  const exact = instance.size <= mostExact;
  const { value, certificate, upper } = solveAreas(withAttemptsAsOne(instance), exact ? lp.value : undefined);
  const isExact = upper !== undefined && isAtMost(upper, Math.max(value, lp.value), SOLVER_ROUNDING);
  const own: TightBound = isAtMost(value, lp.value)
    ? { value: lp.value, isExact, certificate: lp.certificate }
    : { value, isExact, certificate: { type: "areas", ...certificate } };
  if (isExact || !exact) return own;
  const other = tighten(instance, lp, 0);
  return other.value > own.value ? other : own;
}

/** Solves exactly if it is given about the answer, and by passes if not. The result is checked. */
export function solveAreas(instance: Instance, about?: number): ReturnType<typeof checkTight> & { upper?: number } {
  // Where passes stop depends on the last digits of the times, and those depend on the unit.
  const problem = problemOf(about ? instance : unitFree(instance, COARSE).instance);
  const found = about ? solveExactly(problem, about) : solveByPasses(problem);
  const inherited = inheritedReleases(instance);
  const names = resourceNames(problem.program);
  const arcs = found.arcs.map(({ from, since, to, resource, flow }): AreaFlow => ({
    ...(from === NONE ? { release: since === NONE ? 0 : inherited![since] } : { from }),
    ...(to !== NONE && { to }),
    resource: names[resource],
    flow,
  }));
  return {
    ...checkTight(instance, about ? problem.program : createProgram(instance), { ...found, arcs }),
    upper: found.upper,
  };
}

function problemOf(instance: Instance): AreaProblem {
  const { graph, releases } = instance;
  const program = createProgram(instance);
  // A task's place between the longest path before it and the longest after it rises along every edge.
  const [before, after] = [program.graph, program.graph.reversed()].map((way) =>
    earliestFinishes(way, program.slowest),
  );
  const key = before.map((finish, task) => Math.fround((finish - after[task]) / program.fastestPath) || 0);
  const order = Int32Array.from([...graph.order].sort((a, b) => key[a] - key[b]));
  return { graph, program, order, releases, inherited: inheritedReleases(instance) };
}
