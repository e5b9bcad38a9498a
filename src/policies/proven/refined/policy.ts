// Our own: the best of several LP allotments, improved by annealing. It is never worse than `jansen-zhang`.
import { capAt, roundAtCriticalPoint } from "../../../allotment/rounding.js";
import { execute } from "../../../engine/execute.js";
import type { Scheduler } from "../../../engine/policy.js";
import type { Instance } from "../../../model/instance.js";
import { randomStream } from "../../../model/random.js";
import { isBelow } from "../../../model/tolerance.js";
import { COARSE, unitFree } from "../../../model/unit-free.js";
import { listSchedule } from "../../../scheduling/list.js";
import type { PlanningTools, PolicyType } from "../../../scheduling/policy.js";
import { sequenceOf, SequenceScheduler, type TimedSequence } from "../../../scheduling/sequence.js";
import { TwoPhasePolicy } from "../../../scheduling/two-phase.js";
import { JANSEN_ZHANG } from "../jansen-zhang.js";
import { Annealer } from "./annealer.js";

const PAPER = new TwoPhasePolicy(JANSEN_ZHANG, {});

/** Shares of the machine to cap a task at, and weights of work against the path, for the first schedules. */
const CAPS = [1, 0.5, 0.33, 0.2];
const WORK_WEIGHTS = [1, 1.15];

/** A step places up to all tasks again. This many placements take about a second. */
const PLACEMENTS = 3e7;

function defaultSteps({ size, processors, graph }: Instance): number {
  const cost = size * (1 + Math.min(size, processors) / 400) + graph.edgeCount / 8;
  return Math.min(200 * size * size, Math.ceil(PLACEMENTS / cost));
}

export async function refine(
  instance: Instance,
  tools: PlanningTools,
  steps: number,
  seed = 0,
): Promise<TimedSequence> {
  let best = execute(instance, await PAPER.plan(instance, tools));
  const consider = (scheduler: Scheduler): void => {
    const schedule = execute(instance, scheduler);
    if (isBelow(schedule.makespan, best.makespan)) best = schedule;
  };
  for (const cap of new Set(CAPS.map((share) => Math.ceil(share * instance.processors)))) {
    for (const workWeight of WORK_WEIGHTS) {
      const isPlain = cap === instance.processors && workWeight === 1;
      const durations = await tools.fractionalDurations(isPlain ? {} : { cap, workWeight });
      consider(listSchedule(instance, capAt(instance, cap, roundAtCriticalPoint(instance, durations, 0.5))));
    }
  }
  const free = unitFree(instance, COARSE);
  const annealer = new Annealer(free.instance, randomStream(`refined/${seed}`), best);
  consider(new SequenceScheduler(annealer.run(steps, Math.fround((await tools.lowerBound()) / free.unit))));
  return sequenceOf(instance, best);
}

export const refined: PolicyType<{ steps?: number; seed?: number }> = {
  source: import.meta.url,
  summary: "the best of several LP allotments, improved by annealing; never worse than jansen-zhang",
  guarantee: "that of jansen-zhang, at most 3.291919",
  isSlow: true,
  options: {
    steps: { min: 0, integer: true, help: "annealing steps (default: about a second's worth)" },
    seed: { min: 0, integer: true, help: "of the annealing (default 0)" },
  },
  create: ({ steps, seed }) => ({
    plan: async (instance, tools) =>
      new SequenceScheduler(await refine(instance, tools, steps ?? defaultSteps(instance), seed)),
    guarantee: (instance) => PAPER.guarantee(instance),
  }),
};
