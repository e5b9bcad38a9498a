import { largest } from "../base/arrays.js";
import { sha256OfAll } from "../base/hash.js";
import { rounderTo } from "../base/tolerance.js";
import { perTask, type Instance } from "./instance.js";

/** Times move by up to 6e-8, and about one in 1e8 lies so that it is rounded differently in another unit. */
export const COARSE = 24;
/** Times move by a twentieth of SOLVER_ROUNDING, and about one in 300,000 is rounded differently in another unit. */
export const FOR_SOLVERS = 34;
/** Times move by less than ROUNDING. */
export const FINE = 40;

/**
 * The instance in units of its longest task, with its times cut to so many bits. It is then the same to the last bit
 * in any unit. That is what a search needs, since it would magnify a difference in the last digit.
 */
export function unitFree(instance: Instance, bits: number): { instance: Instance; convert(time: number): number } {
  const { ids, graph, releases, resizeCost, failureRate } = instance;
  const unit = largest(perTask(instance, (task) => instance.time(task, 1))) || 1;
  const round = rounderTo(bits);
  const convert = (time: number): number => round(time / unit);
  const laws = instance.laws.map((law, task) => law.mapTimes?.((time) => convert(instance.scales[task] * time)) ?? law);
  const scales = perTask(instance, (task) => (laws[task].mapTimes ? 1 : convert(instance.scales[task])));
  const limits = releases ? { ...instance.limits, release: Array.from(releases, convert) } : instance.limits;
  const machine = { ...instance.machine, resizeCost: convert(resizeCost), failureRate: round(failureRate * unit) };
  return { instance: instance.withTasks({ ids, graph, laws, scales, limits }, machine), convert };
}

const MOST_HASHED = 1000;

/** Identifies the edges and the proportions of the times, and so is the same in any unit. */
export function hashShape(instance: Instance): string {
  const times = Array.from({ length: Math.min(instance.size, MOST_HASHED) }, (_, task) => instance.time(task, 1));
  const [unit, round, { start, tasks }] = [largest(times) || 1, rounderTo(COARSE), instance.graph.incoming];
  const proportions = Float64Array.from(times, (time) => round(time / unit));
  return sha256OfAll([start, tasks, proportions]).slice(0, 12);
}
