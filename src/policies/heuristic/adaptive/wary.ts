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
import { STYLES, WARY_STYLES, type Style } from "./style.js";

/** Each style is rehearsed on as many futures as have about so many attempts in all. */
const REHEARSED_ATTEMPTS = 5000;
const MOST_FUTURES = 16;

interface Candidate {
  readonly style: Style;
  readonly hedge?: Hedge;
}

/** `error` is what the rule should expect of the estimates. */
export async function waryRule(instance: Instance, error: number): Promise<AdaptiveRule> {
  const risk = new Risk(instance);
  const guide = new Guide(instance, await risk.fractionalDurations(), cacheBits(instance), risk);
  const later = laterWork(guide, risk);
  // The plain styles take part, since they are the better ones where failures are rare.
  const candidates: Candidate[] = [
    ...STYLES.map((style) => ({ style })),
    ...WARY_STYLES.map(({ style, wariness }) => ({ style, hedge: new Hedge(guide, risk, later, wariness) })),
  ];
  const { style, hedge } = bestCandidate(guide, risk, candidates);
  return new AdaptiveRule(guide, style, error, hedge);
}

/** All are rehearsed on the same futures. The stream is fixed, and no run draws its failures from it. */
function bestCandidate(guide: Guide, risk: Risk, candidates: readonly Candidate[]): Candidate {
  const count = Math.min(MOST_FUTURES, Math.ceil(REHEARSED_ATTEMPTS / sum(risk.attempts)));
  const futures = risk.futures(count, randomStream("adaptive/futures"));
  const simulations = futures.map((future) => new Simulation(future, { times: guide.times }));
  const rehearsed = candidates.map((candidate) => {
    let total = 0;
    for (const simulation of simulations) {
      simulation.reset();
      total += playOut(simulation, new AdaptiveRule(guide, candidate.style, 0, candidate.hedge));
    }
    return { candidate, total };
  });
  return firstLeast(rehearsed, ({ total }) => total).candidate;
}
