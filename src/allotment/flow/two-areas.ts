// With a scarce resource the LP has two areas. Each blend of them is a flow problem, and the best blend gives the bound.
import { CheckError } from "../../base/errors.js";
import { check, type Checked } from "../certificate.js";
import { blend, pricedArea, type Program } from "../program.js";
import type { Claim } from "../solver.js";

/** Work always keeps this much of the price, so that none is wasted. */
const LEAST_THETA = 1e-10;
const MOST_BLENDS = 100;
// Tuned on the benchmark. They affect speed, never the answer.
const MOST_SECANTS = 9;
const FIRST_SLOPE = 0.5;
const OVERSHOOT = 1e-4;

interface Trial extends Checked {
  readonly claim: Claim;
  readonly theta: number;
  /** The total of the priced area. */
  readonly area: number;
  /** Work less that area. It falls as θ rises. */
  readonly excess: number;
}

/** `solveBlend` may settle for least area within the deadline `lower`, which no solution can beat. */
export function searchBlends(
  program: Program,
  gap: number,
  solveBlend: (blended: Program, lower: number, theta: number) => Claim,
): Claim {
  let best: Trial | undefined;

  const trial = (theta: number): Trial => {
    const blended = blend(program, theta);
    const found = solveBlend(blended, best?.lower ?? 0, theta);
    const durations = found.durations.map((time, task) => Math.min(time, blended.slowest[task]));
    const claim = { ...found, durations, theta: theta > LEAST_THETA ? theta : 0 };
    const checked = check(program, claim);
    const [area] = checked.held;
    const result = { ...checked, claim, theta, area, excess: checked.work - area };
    if (!best || result.lower > best.lower) best = result;
    return result;
  };
  const isDone = (upper: number): boolean => upper <= best!.lower * (1 + gap);
  const finish = (durations: Float64Array): Claim => ({ ...best!.claim, durations, isOnly: true });
  // `low` has too much work, and `high` too much of the resource.
  let low: Trial | undefined;
  let high: Trial | undefined;
  let before: Trial | undefined;
  let now = trial(0.5);
  for (let count = 0; count < MOST_BLENDS; count++) {
    // The resource has no price, so the usual choice among optima applies.
    if (now.theta === 1 && (now.excess >= 0 || isDone(now.upper))) return now.claim;
    if (isDone(now.upper) && count === 0) {
      // The path alone may set the bound, and then a solution of less work can do as well.
      const plain = trial(1);
      return isDone(plain.upper) && plain.lower === best!.lower ? plain.claim : finish(now.durations);
    }
    if (now.excess > 0) low = now;
    else high = now;
    const least = low?.theta ?? LEAST_THETA;
    const most = high?.theta ?? 1;
    let theta = low ? most : least;
    if (isDone(now.upper) || (now.theta === LEAST_THETA && !low)) return finish(now.durations);
    if (low && high) {
      const from = low.durations;
      const to = high.durations;
      const share = low.excess / (low.excess - high.excess);
      const mixed = (low.work + share * (high.work - low.work)) / program.processors;
      if (isDone(Math.max(mixed, low.path, high.path))) {
        return finish(from.map((time, task) => time + share * (to[task] - time)));
      }
      // Close by, the excess is a staircase, and the two lines of value cross at its step.
      theta = (high.area - low.area) / (low.excess - high.excess);
    }
    // From afar it is smooth. Each secant goes a little too far, so that both sides close in.
    const slope = before
      ? (now.excess - before.excess) / (now.theta - before.theta)
      : -FIRST_SLOPE * (now.work + now.area);
    const secant = now.theta - now.excess / slope + Math.sign(now.excess) * OVERSHOOT;
    if (count < MOST_SECANTS && secant > least && secant < most && most - least > 8 * OVERSHOOT) theta = secant;
    before = now;
    now = trial(Math.max(least, Math.min(most, theta)));
  }
  throw new CheckError(`the flow solver found no balance of work and ${pricedArea(program).name}`);
}
