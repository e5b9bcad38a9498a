// Moves an instance to its origin. clock.ts says why.
import { largest, sum } from "../base/arrays.js";
import { ROUNDING } from "../base/tolerance.js";
import { Clock } from "./clock.js";
import { perTask, type Instance } from "./instance.js";
import { measurementsOf } from "./speedup/measured.js";

/** Each task's release, or that of an ancestor if it is later. */
export function inheritedReleases({ graph, releases }: Instance): Float64Array | undefined {
  const inherited = releases?.slice();
  if (!inherited) return undefined;
  for (const task of graph.order) {
    for (const before of graph.predecessors(task)) inherited[task] = Math.max(inherited[task], inherited[before]);
  }
  return inherited;
}

function takesTime({ scales, laws }: Instance, task: number): boolean {
  if (scales[task] === 0) return false;
  return laws[task].at(1) > 0 || measurementsOf(laws[task])!.times.some((time) => time > 0);
}

/** The first instant at which a task can run. A mere marker, such as a graph's entry node, does not count. */
function originOf(instance: Instance): number {
  const inherited = inheritedReleases(instance)!;
  const timed = inherited.filter((_, task) => takesTime(instance, task));
  return (timed.length > 0 ? timed : inherited).reduce((a, b) => Math.min(a, b));
}

const moved = new WeakMap<Instance, Instance>();

/** The same tasks, with time counted from the origin, and with a `clock` that leads back. */
export function sinceOrigin(instance: Instance): Instance {
  if (!instance.releases) return instance;
  if (!moved.has(instance)) moved.set(instance, move(instance));
  return moved.get(instance)!;
}

function move(instance: Instance): Instance {
  const origin = originOf(instance);
  if (origin === 0) return instance;
  const clock = new Clock(origin, instance.releases);
  const release = Object.freeze(Array.from(clock.releases!, (elapsed) => Math.max(0, elapsed)));
  const limits = Object.freeze({ ...instance.limits, release });
  return instance.withTasks({ ...instance, limits }).withClock(clock);
}

/** Rounding may blur no more than this share of the tasks' total time. */
const MOST_BLUR = 1e-6;

/** Whether some release is so far from the origin that instants which matter count as equal. */
export function isBlurred(instance: Instance): boolean {
  if (!instance.releases) return false;
  const total = sum(perTask(instance, (task) => instance.time(task, 1)));
  return total > 0 && ROUNDING * largest(instance.releases) > MOST_BLUR * total;
}

/** What a user should know of an instance's late releases, if anything. The bound counts from the origin. */
export function originRemark(instance: Instance, bound: number): string | undefined {
  const { clock, releases } = instance;
  if (isBlurred(instance)) {
    const last = largest(releases!);
    const blur = Number((ROUNDING * last).toPrecision(2));
    return `one task can start at ${clock.origin}, and another only at ${clock.reading(last)}. So late, instants within ${blur} count as equal, which can lengthen a schedule. If the first task lacks a release, give it one`;
  }
  if (!clock.isDistant(bound)) return undefined;
  return `the first task can start at ${clock.origin}, and makespans count from time 0, so every ratio is near 1. Compare flow times, or count the releases from 0`;
}
