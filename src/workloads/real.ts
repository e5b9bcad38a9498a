// What really happens to an instance's tasks, which no policy knows beforehand.
import { randomStream } from "../base/random.js";
import { hasUndrawnFailures, withDrawnFailures } from "../model/failures.js";
import { Instance } from "../model/instance.js";
import { addNoise } from "./tasks.js";

/** With the real times and every task's failures. Without noise or a rate, that is the instance itself. */
export function realInstance(stated: Instance, sigma: number, seed: string): Instance {
  const timed = sigma === 0 ? stated : Instance.on(addNoise(stated, sigma, seed), stated.processors, stated.machine);
  if (!hasUndrawnFailures(timed)) return timed;
  // A policy that tries its own view with the run's seed must not draw the run's failures.
  const stream = timed.isEstimate ? `${seed}/trial/failures` : `${seed}/failures`;
  return withDrawnFailures(timed, randomStream(stream));
}
