// With memory the LP has two areas. Each blend of them is a flow problem, and the best blend gives the bound.
import { CheckError } from "../../base/errors.js";
import { check, type Checked } from "../certificate.js";
import { blend, type Program } from "../program.js";
import type { Claim } from "../solver.js";

/** Work always keeps this much of the price, so that none is wasted. */
const LEAST_THETA = 1e-10;
const MOST_BLENDS = 100;

interface Trial extends Checked {
  readonly claim: Claim;
  readonly theta: number;
  /** Work less memory. It falls as θ rises. */
  readonly excess: number;
}

/** `solveBlend` may settle for least area within the deadline `lower`, which no solution can beat. */
export function searchBlends(
  program: Program,
  gap: number,
  solveBlend: (blended: Program, lower: number, step: number) => Claim,
): Claim {
  let best: Trial | undefined;
  let last = Infinity;
  const trial = (theta: number): Trial => {
    const blended = blend(program, theta);
    const found = solveBlend(blended, best?.lower ?? 0, Math.abs(theta - last));
    const durations = found.durations.map((time, task) => Math.min(time, blended.slowest[task]));
    const claim = { ...found, durations, theta: theta > LEAST_THETA ? theta : 0 };
    const checked = check(program, claim);
    const result = { ...checked, claim, theta: (last = theta), excess: checked.work - checked.memory };
    if (!best || result.lower > best.lower) best = result;
    return result;
  };
  const isDone = (upper: number): boolean => upper <= best!.lower * (1 + gap);
  const finish = (durations: Float64Array): Claim => ({ ...best!.claim, durations, isOnly: true });
  let [low, high]: [Trial | undefined, Trial] = [undefined, trial(1)];
  if (isDone(high.upper) || high.excess >= 0) return high.claim;
  let [before, now] = [high, trial(0.5)];
  for (let count = 0; count < MOST_BLENDS; count++) {
    if (isDone(now.upper)) return finish(now.durations);
    if (now.excess > 0) low = now;
    else high = now;
    const secant = now.theta - (now.excess * (now.theta - before.theta)) / (now.excess - before.excess);
    // The excess is smooth from afar, but a staircase close by. There the two lines of value cross at the step.
    let theta = low ? (high.memory - low.memory) / (low.excess - high.excess) : LEAST_THETA;
    if (low) {
      const share = low.excess / (low.excess - high.excess);
      const mixed = low.durations.map((time, task) => time + share * (high.durations[task] - time));
      const area = (low.work + share * (high.work - low.work)) / program.processors;
      if (isDone(Math.max(area, low.path, high.path))) return finish(mixed);
    } else if (now.theta === LEAST_THETA) return finish(now.durations);
    const floor = low?.theta ?? LEAST_THETA;
    if (count < 6 && secant > floor && secant < high.theta && Math.abs(secant - now.theta) > 1e-4) theta = secant;
    [before, now] = [now, trial(Math.max(floor, Math.min(high.theta, theta)))];
  }
  throw new CheckError("the flow solver found no balance of work and memory");
}
