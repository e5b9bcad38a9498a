// The adaptive rule for an instance with a failure rate: guided by the expected times, and rehearsed on drawn failures.
import { sum } from "../../../base/arrays.js";
import { randomStream } from "../../../base/random.js";
import { firstLeast, isBelow } from "../../../base/tolerance.js";
import { playOut } from "../../../engine/execute.js";
import { Simulation } from "../../../engine/simulation.js";
import type { Instance } from "../../../model/instance.js";
import { cacheBits } from "../../../model/time-cache.js";
import { Guide } from "./guide.js";
import { Hedge, laterWork } from "./hedge.js";
import type { Risk } from "./risk.js";
import { AdaptiveRule } from "./rule.js";
import { WARY_STYLES, type WaryStyle } from "./style.js";

/** Each style is rehearsed on as many futures as have about so many attempts in all. */
const REHEARSED_ATTEMPTS = 2500;
const MOST_FUTURES = 8;
/** A future has about so many failures at most, or one for each task if that is more. So no rate makes planning slow. */
const MOST_FAILURES = 10_000;

/**
 * Where thousands of tasks run side by side, some overrun in any case, and to guard against each wastes work. So the
 * hedge is weakened by this factor, up to so many times, while that gains a share which is unlikely to be luck.
 */
const WEAKENING = 5;
const MOST_WEAKENINGS = 3;
const LEAST_GAIN = 0.01;

/** The rule in the style that rehearses best. `error` is what it should expect of the estimates. */
export async function waryRule(risk: Risk, error: number): Promise<AdaptiveRule> {
  const { instance } = risk;
  const guide = new Guide(instance, await risk.fractionalDurations(), cacheBits(instance), risk);
  const later = laterWork(guide, risk);
  const simulations = futuresOf(risk).map((future) => new Simulation(future, { times: guide.times }));

  function ruleIn({ style, wariness }: WaryStyle, expectedError: number): AdaptiveRule {
    return new AdaptiveRule(guide, style, expectedError, new Hedge(guide, risk, later, wariness));
  }

  function rehearse(style: WaryStyle): { style: WaryStyle; total: number } {
    let total = 0;
    for (const simulation of simulations) {
      simulation.reset();
      total += playOut(simulation, ruleIn(style, 0));
    }
    return { style, total };
  }

  let best = firstLeast(WARY_STYLES.map(rehearse), ({ total }) => total);
  for (let step = 0; step < MOST_WEAKENINGS; step++) {
    const tried = rehearse(bolder(best.style));
    if (!isBelow(tried.total, (1 - LEAST_GAIN) * best.total)) break;
    best = tried;
  }
  return ruleIn(best.style, error);
}

function bolder({ style, wariness }: WaryStyle): WaryStyle {
  return { style, wariness: { ...wariness, overrunWeight: wariness.overrunWeight / WEAKENING } };
}

/** The stream is fixed, and no run draws its failures from it. */
function futuresOf(risk: Risk): Instance[] {
  const count = Math.min(MOST_FUTURES, Math.ceil(REHEARSED_ATTEMPTS / sum(risk.attempts)));
  return risk.futures(count, randomStream("adaptive/futures"), Math.max(MOST_FAILURES, risk.instance.size));
}
