import seedrandom from "seedrandom";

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
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}
