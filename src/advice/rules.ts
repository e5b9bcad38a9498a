// What is known of each rule of a pipeline: its jobs, and how their time follows from their threads.
import { groupBy, largest, sum } from "../base/arrays.js";
import { memoryOfRuns, gatherJobs, measurementsIn } from "../formats/measurements/measurement.js";
import { ruleOf, type Rule } from "../formats/measurements/rules.js";
import { measurementsOf } from "../model/speedup/measured.js";
import type { Memory } from "../model/json/stated-limits.js";
import type { Workflow } from "../model/workflow.js";
import type { Knowledge } from "./answer.js";

export interface PipelineRule {
  readonly name: string;
  readonly tasks: readonly number[];
  readonly curve: Knowledge;
  /** The counts of threads that it was run with. Empty if it has no time at all. */
  readonly measuredOn: readonly number[];
  /** Its one count, if the measurements state it. */
  readonly present?: number;
  /** The time of a typical job. */
  timeOn(threads: number): number;
  /** Each job's time over that. */
  readonly weights: readonly number[];
  /** Engines reserve one amount for all the jobs of a rule, so this is the greatest. */
  readonly memory?: Memory;
}

export function rulesOf(workflow: Workflow, measured: ReadonlyMap<string, Rule> = new Map()): PipelineRule[] {
  const jobs = [...workflow.ids.keys()].filter((task) => !workflow.connectors?.[task]);
  const own = groupBy(measurementsIn(workflow), ({ key }) => key);
  const missing = new Set(workflow.missing);
  return Array.from(
    groupBy(jobs, (task) => workflow.kinds?.[task] ?? workflow.ids[task]),
    ([name, tasks]): PipelineRule => {
      const ids = tasks.map((task) => workflow.ids[task]);
      const known =
        measured.get(name)?.jobs ??
        ids.flatMap((id) => measured.get(id)?.jobs ?? gatherJobs(own.get(id) ?? [], () => {}));
      if (known.length === 0 || tasks.every((task) => missing.has(task))) {
        return { name, tasks, curve: "unknown", measuredOn: [], timeOn: () => 0, weights: tasks.map(() => 0) };
      }
      const rule = measured.get(name) ?? ruleOf(known);
      const { curve, timeOn } = curveOf(rule);
      const weightOf = (task: number): number => {
        const table = workflow.relative?.[task] ? undefined : measurementsOf(workflow.laws[task]);
        const { sizes, times } = table ?? {
          sizes: [Math.max(1, Math.round(workflow.cores?.[task] ?? 1))],
          times: [workflow.recorded[task]],
        };
        return missing.has(task) ? 1 : sum(times) / sum(sizes.map(timeOn)) || 0;
      };
      const runs = known.flatMap((job) => job.runs);
      const measuredOn = [...rule.typical.keys()];
      const needs = [memoryOfRuns(runs), ...tasks.map((task) => workflow.limits?.memory?.[task])].filter(
        (need) => need !== undefined,
      );
      return {
        name,
        tasks,
        curve,
        measuredOn,
        present:
          measuredOn.length === 1 && runs.every(({ processors, law }) => processors !== undefined && !law)
            ? measuredOn[0]
            : undefined,
        timeOn,
        weights: tasks.map(weightOf),
        memory:
          needs.length > 0
            ? {
                base: largest(needs.map(({ base }) => base)),
                perProcessor: largest(needs.map(({ perProcessor }) => perProcessor)),
              }
            : undefined,
      };
    },
  );
}

function curveOf({ typical, jobs }: Rule): Pick<PipelineRule, "curve" | "timeOn"> {
  const points = [...typical];
  const [[threads, time]] = points;
  const { law } = jobs[0].first;
  if (points.length > 1) return { curve: "measured", timeOn: (l) => between(points, l) };
  if (law) return { curve: "measured", timeOn: (l) => (time * law.at(l)) / law.at(threads) };
  const runs = jobs.flatMap((job) => job.runs).filter(({ cpu }) => cpu !== undefined && cpu > 0);
  if (threads === 1 || runs.length === 0) return { curve: "unknown", timeOn: () => time };
  // The CPU time is about the time on one thread, which leaves Amdahl's serial share as the only unknown.
  const speedup = sum(runs.map(({ cpu }) => cpu!)) / sum(runs.map((run) => run.time!));
  const serial = Math.max(0, Math.min(1, (threads / speedup - 1) / (threads - 1)));
  const amdahl = (l: number): number => serial + (1 - serial) / l;
  return { curve: "estimated", timeOn: (l) => (time * amdahl(l)) / amdahl(threads) };
}

/** Amdahl's law through the two nearest measurements. Outside them no speedup is better than perfect. */
function between(points: readonly (readonly [number, number])[], l: number): number {
  const next = points.findIndex(([size]) => size >= l);
  const index = next < 0 ? points.length - 1 : Math.max(1, next);
  const [[few, slow], [many, fast]] = [points[index - 1], points[index]];
  const time = slow + ((fast - slow) * (1 / few - 1 / l)) / (1 / few - 1 / many);
  if (l > many) return Math.max(time, (fast * many) / l);
  return l < few ? Math.max(slow, Math.min(time, (slow * few) / l)) : time;
}
