// The adaptive rule for an instance with a failure rate: guided by the expected times, and rehearsed on drawn failures.
import { sum } from "../../../base/arrays.js";
import { randomStream } from "../../../base/random.js";
import { firstLeast } from "../../../base/tolerance.js";
import { playOut } from "../../../engine/execute.js";
import { Simulation } from "../../../engine/simulation.js";
import type { Instance } from "../../../model/instance.js";
import { cacheBits } from "../../../model/time-cache.js";
import { Guide } from "./guide.js";
import { Hedge, laterWork } from "./hedge.js";
import { Risk } from "./risk.js";
import { AdaptiveRule } from "./rule.js";
import { WARY_STYLES, type WaryStyle } from "./style.js";

/** Each style is rehearsed on as many futures as have about so many attempts in all. */
const REHEARSED_ATTEMPTS = 2500;
const MOST_FUTURES = 8;

/** The rule in the style that rehearses best. `error` is what it should expect of the estimates. */
export async function waryRule(instance: Instance, error: number): Promise<AdaptiveRule> {
  const risk = new Risk(instance);
  const guide = new Guide(instance, await risk.fractionalDurations(), cacheBits(instance), risk);
  const later = laterWork(guide, risk);
  const simulations = futuresOf(risk).map((future) => new Simulation(future, { times: guide.times }));

  function ruleIn({ style, wariness }: WaryStyle, expectedError: number): AdaptiveRule {
    return new AdaptiveRule(guide, style, expectedError, new Hedge(guide, risk, later, wariness));
  }

  function totalMakespan(style: WaryStyle): number {
    let total = 0;
    for (const simulation of simulations) {
      simulation.reset();
      total += playOut(simulation, ruleIn(style, 0));
    }
    return total;
  }

  const rehearsed = WARY_STYLES.map((style) => ({ style, total: totalMakespan(style) }));
  return ruleIn(firstLeast(rehearsed, ({ total }) => total).style, error);
}

/** The stream is fixed, and no run draws its failures from it. */
function futuresOf(risk: Risk): Instance[] {
  const count = Math.min(MOST_FUTURES, Math.ceil(REHEARSED_ATTEMPTS / sum(risk.attempts)));
  return risk.futures(count, randomStream("adaptive/futures"));
}
