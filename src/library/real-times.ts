import { asNumber, asText } from "../base/fields.js";
import { hasUndrawnFailures } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import { realInstance } from "../workloads/real.js";
import { NOISE_RANGE } from "../workloads/tasks.js";
import { DEFAULT_SEED } from "../workloads/seeds.js";

/** What really happens in a run, where that differs from what the instance says. */
export interface NoiseOptions {
  /** σ: each task really takes its stated times multiplied by exp(σ·Z), with Z standard normal. Default 0. */
  readonly noise?: number;
  /** Seeds the noise and the failures. Default "0". */
  readonly seed?: string | number;
}

/** Policies are mostly compared on one draw after another, and can then share its LP. */
const lastDrawn = new WeakMap<Instance, { sigma: number; seed: string; real: Instance }>();

/** The instance with the times that its tasks really take, and with their failures. */
export function withRealTimes(instance: Instance, { noise = 0, seed = DEFAULT_SEED }: NoiseOptions): Instance {
  const sigma = asNumber(noise, "noise", NOISE_RANGE);
  if (sigma === 0 && instance.failureRate === 0) return instance;
  const text = asText(seed, "seed");
  const last = lastDrawn.get(instance);
  if (last?.sigma === sigma && last.seed === text) return last.real;
  const real = realInstance(instance, sigma, text);
  lastDrawn.set(instance, { sigma, seed: text, real });
  return real;
}

/** What a result must say for its failures to be drawn again, if any were drawn. */
export function seedOfFailures(instance: Instance, { seed = DEFAULT_SEED }: NoiseOptions): string | undefined {
  return hasUndrawnFailures(instance) ? asText(seed, "seed") : undefined;
}
