import seedrandom from "seedrandom";
import { cos } from "./math/cos.js";
import { log } from "./math/exp-log.js";

/** Uniform draws from [0, 1). */
export type Random = () => number;

export function randomStream(seed: string): Random {
  return seedrandom.alea(seed);
}

/** A whole number from 0 to `count` − 1. */
export function below(random: Random, count: number): number {
  return Math.floor(random() * count);
}

/** A standard normal draw, by Box and Muller's method. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * log(1 - random())) * cos(2 * Math.PI * random());
}
