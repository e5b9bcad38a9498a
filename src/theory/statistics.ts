import { sum } from "../base/arrays.js";
import { studentQuantile } from "./student.js";

export interface MeanEstimate {
  readonly mean: number;
  /** The standard error and the 95% t interval; null with fewer than two samples. */
  readonly error: number | null;
  readonly low: number | null;
  readonly high: number | null;
}

/** The samples must be independent. */
export function estimateMean(samples: readonly number[]): MeanEstimate {
  const count = samples.length;
  // Measuring from the first sample keeps the mean of equal samples exact.
  const mean = samples[0] + sum(samples.map((sample) => sample - samples[0])) / count;
  if (count < 2) return { mean, error: null, low: null, high: null };
  const error = Math.sqrt(sum(samples.map((sample) => (sample - mean) * (sample - mean))) / (count - 1) / count);
  return withInterval(mean, error, count - 1);
}

export function withInterval(mean: number, error: number, degrees: number): MeanEstimate {
  const margin = studentQuantile(0.975, degrees) * error;
  return { mean, error, low: mean - margin, high: mean + margin };
}

/** Interpolates between order statistics, as R and NumPy do by default. */
export function quantile(sorted: ArrayLike<number>, p: number): number {
  const position = p * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}
