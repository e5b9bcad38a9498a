import { asNumber, asText } from "../base/fields.js";
import { Instance } from "../model/instance.js";
import { addNoise, NOISE_RANGE } from "../workloads/tasks.js";
import { DEFAULT_SEED } from "../workloads/seeds.js";

export interface NoiseOptions {
  /** σ: each task really takes its stated times multiplied by exp(σ·Z), with Z standard normal. Default 0. */
  readonly noise?: number;
  /** Of those draws. Default "0". */
  readonly seed?: string | number;
}

/** The instance with the times that its tasks really take. Without noise that is the instance itself. */
export function withRealTimes(instance: Instance, { noise = 0, seed = DEFAULT_SEED }: NoiseOptions): Instance {
  const sigma = asNumber(noise, "noise", NOISE_RANGE);
  if (sigma === 0) return instance;
  return Instance.on(addNoise(instance, sigma, asText(seed, "seed")), instance.processors, instance.machine);
}
