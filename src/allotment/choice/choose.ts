// Where the LP has many optima, one is chosen by a rule that does not depend on how a solver got there.
import { conserve, type Checked } from "../certificate.js";
import { beginsFlat } from "../curve.js";
import { isWorkAlone, type Program } from "../program.js";
import type { Claim } from "../solver.js";
import { centreOfOptima } from "./centre.js";
import { shareSlack } from "./slack.js";

/**
 * Every start and finish goes midway between the earliest and the latest that an optimum of least work allows.
 * Then the tasks that can be slower at no cost share the slack. Undefined if there is nothing to choose.
 */
export function chooseOptimum(program: Program, claim: Claim, checked: Checked): Float64Array | undefined {
  const { curves } = program;
  // Where a resource has a price, the optima lie on further constraints that the rule does not know.
  if (!isWorkAlone(claim.weights)) return undefined;
  const deadline = checked.upper;
  const centred = claim.isOnly
    ? undefined
    : centreOfOptima(program, checked.durations, conserve(program, claim.prices ?? claim.flow), deadline);
  const durations = centred ?? checked.durations;
  const free: number[] = [];
  for (let task = 0; task < curves.length; task++) {
    if (durations[task] < program.slowest[task] && beginsFlat(curves[task])) free.push(task);
  }
  return free.length > 0 ? shareSlack(program, durations.slice(), free, deadline) : centred;
}
