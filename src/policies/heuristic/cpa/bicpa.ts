// Desprez and Suter, A bi-criteria algorithm for scheduling parallel task graphs on clusters, CCGrid 2010.
// A reconstruction, with LIST in place of the authors' list scheduler.
import { isAtMost, isBelow } from "../../../base/tolerance.js";
import { workUnder, type Instance } from "../../../model/instance.js";
import { ListTrial } from "../../../scheduling/list-trial.js";
import { listSchedule } from "../../../scheduling/list.js";
import type { PlanningTools, PolicyType } from "../../../scheduling/policy.js";
import { Growth } from "./growth.js";

/** A schedule's makespan and work, over those of `cpa`. */
interface Point {
  readonly c: number;
  readonly w: number;
  readonly k: number;
}

/** The points that no other beats in makespan or work while it matches them in the other. */
function undominated(points: readonly Point[]): Set<Point> {
  const sorted = points.toSorted((a, b) => a.c - b.c);
  // The least work among the points that are shorter than the one at hand, and among those that are no longer.
  let [shorter, noLonger, leastShorter, leastNoLonger] = [0, 0, Infinity, Infinity];
  return new Set(
    sorted.filter(({ c, w }) => {
      while (isBelow(sorted[shorter].c, c)) leastShorter = Math.min(leastShorter, sorted[shorter++].w);
      while (noLonger < sorted.length && isAtMost(sorted[noLonger].c, c)) {
        leastNoLonger = Math.min(leastNoLonger, sorted[noLonger++].w);
      }
      return !isAtMost(leastShorter, w) && !isBelow(leastNoLonger, w);
    }),
  );
}

/** What each variant minimises; Infinity rules a schedule out. */
const VARIANTS: Record<string, (point: Point, front: ReadonlySet<Point>) => number> = {
  M: ({ c, w }) => (isAtMost(w, 1) ? c : Infinity),
  W: ({ c, w }) => (isAtMost(c, 1) ? w : Infinity),
  S: (point, front) => (front.has(point) ? point.c + point.w : Infinity),
  E: (point, front) => (front.has(point) ? 1 + Math.abs(1 - point.w / point.c) : Infinity),
};

function choose(instance: Instance, tools: PlanningTools, variant: string): Int32Array {
  const [growth, trial] = [new Growth(instance, tools), new ListTrial(instance)];
  const tried: { makespan: number; work: number; k: number; changes: number[] }[] = [];
  let last: Int32Array = new Int32Array(instance.size);
  const durations = new Float64Array(instance.size);
  for (let k = 1; k <= instance.processors; k++) {
    if (!growth.growFor(k) && k > 1) continue;
    const allotment = growth.allotment();
    // Keeping every allotment whole would take n·m numbers.
    const changes: number[] = [];
    allotment.forEach((size, task) => {
      if (size === last[task]) return;
      changes.push(task, size);
      durations[task] = instance.time(task, size);
    });
    tried.push({ makespan: trial.makespan(allotment, durations), work: workUnder(allotment, durations), k, changes });
    last = allotment;
  }
  const ofCpa = tried[tried.length - 1];
  if (ofCpa.makespan === 0) return last;
  const points = tried.map(({ makespan, work, k }) => ({ c: makespan / ofCpa.makespan, w: work / ofCpa.work, k }));
  const front = undominated(points);
  let best = points;
  for (const valueOf of [(point: Point) => VARIANTS[variant](point, front), ({ c }: Point) => c, ({ w }: Point) => w]) {
    const values = best.map(valueOf);
    const least = values.reduce((a, b) => Math.min(a, b));
    best = best.filter((_, index) => isAtMost(values[index], least));
  }
  for (const { changes } of tried.filter(({ k }) => k <= best[0].k)) {
    for (let i = 0; i < changes.length; i += 2) last[changes[i]] = changes[i + 1];
  }
  return last;
}

export const bicpa: PolicyType<{ variant?: string }> = {
  source: import.meta.url,
  summary: "cpa's allotments for 1 to m processors, each scheduled; the best by makespan and work",
  options: {
    variant: { choices: Object.keys(VARIANTS), help: "least makespan, work, sum, or imbalance of the two (default M)" },
  },
  create: ({ variant = "M" }) => ({
    plan: (instance, tools) => listSchedule(instance, choose(instance, tools, variant)),
  }),
};
