import { estimateMean, type MeanEstimate } from "../theory/statistics.js";
import { studentTail } from "../theory/student.js";

export interface Sample {
  readonly value: number;
  /** Samples from one graph may depend on each other in any way. */
  readonly graph: string;
}

export interface ClusteredMean extends MeanEstimate {
  readonly graphs: number;
}

/**
 * The plain mean, with an interval that counts each graph once (the cluster-robust standard error).
 * Where all graphs have equally many samples, it is the t interval of the graphs' own means.
 */
export function clusteredMean(samples: readonly Sample[]): ClusteredMean {
  const { mean } = estimateMean(samples.map(({ value }) => value));
  const excess = new Map<string, number>();
  for (const { value, graph } of samples) excess.set(graph, (excess.get(graph) ?? 0) + value - mean);
  const graphs = excess.size;
  return {
    ...estimateMean([...excess.values()].map((total) => mean + (total * graphs) / samples.length)),
    mean,
    graphs,
  };
}

/** The one-sided t test that the true mean is above `threshold`. Null with a single graph. */
export function pAbove({ mean, error, graphs }: ClusteredMean, threshold: number): number | null {
  if (error === null) return null;
  return error === 0 ? Number(mean <= threshold) : studentTail((mean - threshold) / error, graphs - 1);
}

/** The two-sided t test that the true mean is not 0. */
export function pDiffers(estimate: ClusteredMean): number | null {
  const oneSided = pAbove({ ...estimate, mean: Math.abs(estimate.mean) }, 0);
  return oneSided === null ? null : Math.min(1, 2 * oneSided);
}

/** Holm's correction: the chance of any false finding stays within the level, however the tests depend on each other. */
export function holm(pValues: readonly (number | null)[]): (number | null)[] {
  const tested = [...pValues.keys()]
    .filter((index) => pValues[index] !== null)
    .sort((a, b) => pValues[a]! - pValues[b]!);
  const adjusted = [...pValues];
  let floor = 0;
  tested.forEach(
    (index, rank) => (adjusted[index] = floor = Math.max(floor, Math.min(1, (tested.length - rank) * pValues[index]!))),
  );
  return adjusted;
}
