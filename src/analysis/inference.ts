import { groupBy, sum } from "../base/arrays.js";
import { isSampled } from "../scenario/plan.js";
import type { RunRow } from "../store/stored-study.js";
import { unevenness } from "../theory/clusters.js";
import { estimateMean, withInterval, type MeanEstimate } from "../theory/statistics.js";
import { studentTail } from "../theory/student.js";

/** The most that the chance of a false alarm can be, over all comparisons together. */
export const LEVEL = 0.05;

export interface Sample {
  readonly value: number;
  /** Samples from one graph may depend on each other in any way. */
  readonly graph: string;
}

export interface ClusteredMean extends MeanEstimate {
  readonly graphs: number;
  /** Of freedom: one fewer than the graphs, or fewer still if some graphs weigh more than others. */
  readonly degrees: number;
}

/** The samples of one graph. */
interface Cluster {
  size: number;
  /** The sum of their distances from the mean of all. */
  excess: number;
}

/**
 * The plain mean, with an interval that counts each graph once (the cluster-robust standard error).
 * Where all graphs have equally many samples, it is the t interval of the graphs' own means.
 */
export function clusteredMean(samples: readonly Sample[]): ClusteredMean {
  const { mean } = estimateMean(samples.map(({ value }) => value));
  const clusters = clustersOf(samples, mean);
  const graphs = clusters.length;
  const usual = estimateMean(clusters.map(({ excess }) => mean + (excess * graphs) / samples.length));
  if (usual.error === null) return { ...usual, mean, graphs, degrees: 0 };
  const { shortfall, degrees } = unevenness(clusters.map(({ size }) => size));
  return { ...withInterval(usual.mean, usual.error * Math.sqrt(shortfall), degrees), mean, graphs, degrees };
}

function clustersOf(samples: readonly Sample[], mean: number): Cluster[] {
  const clusters = new Map<string, Cluster>();
  for (const { value, graph } of samples) {
    let cluster = clusters.get(graph);
    if (!cluster) {
      cluster = { size: 0, excess: 0 };
      clusters.set(graph, cluster);
    }
    cluster.size++;
    cluster.excess = cluster.excess + value - mean;
  }
  return [...clusters.values()];
}

/** A value that belongs to a row. For a pair of rows, `drawn` covers both. */
export type Observation = Pick<RunRow, "seed" | "case" | "replicate" | "drawn"> & { readonly value: number };

export interface Estimate extends ClusteredMean {
  /** False if nothing was drawn, so that the mean is all there is to know. */
  readonly isSampled: boolean;
}

/**
 * Each case counts once, however often a policy drew on it. The samples are the graphs or, where all are fixed files and
 * only a policy draws, the replicates.
 */
export function estimate(observations: readonly Observation[]): Estimate {
  const cases = casesOf(observations);
  const overGraphs = clusteredMean(cases.map((group) => ({ value: meanOf(group), graph: group[0].seed })));
  if (!isOfReplicates(observations)) return { ...overGraphs, isSampled: isOfGraphs(observations) };
  const samples = replicateMeans(cases, overGraphs.mean);
  const graphs = samples.length;
  return { ...estimateMean(samples), mean: overGraphs.mean, graphs, degrees: graphs - 1, isSampled: true };
}

/** One value for each of the samples that `estimate` counts. */
export function sampleValues(observations: readonly Observation[]): number[] {
  const cases = casesOf(observations);
  const meanOfCases = (groups: readonly Observation[][]): number => sum(groups.map(meanOf)) / groups.length;
  if (isOfReplicates(observations)) return replicateMeans(cases, meanOfCases(cases));
  return [...groupBy(cases, ([first]) => first.seed).values()].map(meanOfCases);
}

function meanOf(group: readonly Observation[]): number {
  return sum(group.map(({ value }) => value)) / group.length;
}

function isOfGraphs(observations: readonly Observation[]): boolean {
  return observations.some(({ drawn }) => isSampled(drawn));
}

function isOfReplicates(observations: readonly Observation[]): boolean {
  return !isOfGraphs(observations) && observations.some(({ drawn }) => drawn.policy);
}

function casesOf(observations: readonly Observation[]): Observation[][] {
  return observations.some(({ drawn }) => drawn.policy)
    ? [...groupBy(observations, (each) => each.case).values()]
    : observations.map((each) => [each]);
}

/** Each replicate's mean over the cases, whose own mean is `overall`. */
function replicateMeans(cases: readonly Observation[][], overall: number): number[] {
  // A single draw of any case hides how much it varies.
  if (cases.some((group) => group.length === 1 && group[0].drawn.policy)) return [overall];
  const excess = new Map<number, number>();
  for (const group of cases) {
    const mean = meanOf(group);
    for (const { replicate, value } of group) excess.set(replicate, (excess.get(replicate) ?? 0) + value - mean);
  }
  return [...excess.values()].map((total) => overall + total / cases.length);
}

/** The rows of two policies or studies that belong together. A single run on a fixed file meets every draw of its rival. */
export function* matchRuns(
  baseRuns: readonly RunRow[],
  runs: readonly RunRow[],
): Generator<[base: RunRow, run: RunRow]> {
  const bases = groupBy(baseRuns, (run) => run.case);
  for (const [key, own] of groupBy(runs, (run) => run.case)) {
    const others = bases.get(key) ?? [];
    if (own.length === 1 && !own[0].drawn.policy) for (const base of others) yield [base, own[0]];
    else {
      const byReplicate = new Map(others.map((base) => [base.replicate, base]));
      for (const run of own) {
        const base = byReplicate.get(run.replicate) ?? others.find(({ drawn }) => !drawn.policy);
        if (base) yield [base, run];
      }
    }
  }
}

export function observe(value: number, run: RunRow, base = run): Observation {
  const drawn = base.drawn.policy ? base.drawn : run.drawn;
  return { value, seed: run.seed, case: run.case, replicate: Math.max(run.replicate, base.replicate), drawn };
}

/** The one-sided t test that the true mean is above `threshold`. Null with a single graph. */
export function pAbove({ mean, error, degrees }: ClusteredMean, threshold: number): number | null {
  if (error === null) return null;
  return error === 0 ? Number(mean <= threshold) : studentTail((mean - threshold) / error, degrees);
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
