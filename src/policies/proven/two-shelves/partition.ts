// The test of a deadline d: a knapsack between a shelf of height d and one of height d/2.
import { sum } from "../../../base/arrays.js";
import { NotApplicable } from "../../../base/errors.js";
import { isAtMost, isBelow } from "../../../base/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import { fewestWithin } from "../../../model/speedup/sizes.js";
import { timedTasks } from "../../../scheduling/sequence.js";

/** Entries of the knapsack's table. */
const MOST_CELLS = 1_000_000_000;

export interface Partition {
  readonly small: number[];
  readonly s1: number[];
  readonly s2: number[];
}

/** γ: the fewest processors on which `task` takes at most `limit`, or Infinity. */
export function gamma(instance: Instance, task: number, limit: number): number {
  const size = fewestWithin(instance, task, limit);
  return isAtMost(instance.time(task, size), limit) ? size : Infinity;
}

/** Undefined proves that no schedule ends by d. */
export function partition(instance: Instance, d: number): Partition | undefined {
  const m = instance.processors;
  const [small, large]: number[][] = [[], []];
  for (const task of timedTasks(instance)) (isAtMost(instance.time(task, 1), d / 2) ? small : large).push(task);
  if (large.length * m > MOST_CELLS) {
    throw new NotApplicable(
      `its knapsack of ${large.length} tasks on ${m} processors is past the limit of ${MOST_CELLS} cells`,
    );
  }

  const workOn = (task: number, size: number): number =>
    size < Infinity ? size * instance.time(task, size) : Infinity;
  const widths = large.map((task) => gamma(instance, task, d));
  // The least work of the tasks from this one on, for each width that is left of S1.
  const least = new Float64Array(m + 1);
  const goesToS1 = large.map(() => new Uint8Array(m + 1));
  for (let i = large.length - 1; i >= 0; i--) {
    const [inS1, inS2] = [workOn(large[i], widths[i]), workOn(large[i], gamma(instance, large[i], d / 2))];
    for (let room = m; room >= 0; room--) {
      const viaS1 = widths[i] <= room ? inS1 + least[room - widths[i]] : Infinity;
      goesToS1[i][room] = Number(isAtMost(viaS1, inS2 + least[room]));
      least[room] = goesToS1[i][room] ? viaS1 : inS2 + least[room];
    }
  }
  if (isBelow(m * d, least[m] + sum(small.map((task) => instance.time(task, 1))))) return undefined;

  const [s1, s2]: number[][] = [[], []];
  let room = m;
  large.forEach((task, i) => {
    const isInS1 = goesToS1[i][room];
    (isInS1 ? s1 : s2).push(task);
    if (isInS1) room -= widths[i];
  });
  return { small, s1, s2 };
}
