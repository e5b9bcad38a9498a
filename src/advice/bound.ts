// A time that no allowed counts beat at the estimate, under any scheduler.
import { lowerBound } from "../allotment/bound.js";
import { sum } from "../base/arrays.js";
import { Instance } from "../model/instance.js";
import { gatherLimits } from "../model/json/stated-limits.js";
import type { Law } from "../model/speedup/laws.js";
import { measuredLaw } from "../model/speedup/measured.js";
import type { PipelineModel } from "./model.js";
import { mayOverload } from "./on-count.js";

/** Beyond so many tasks the LP is solved only to within this gap. Its bound is true all the same. */
const ROUGH = { tasks: 2000, gap: 0.001 };

/** A job's least time on each number of cores that it may occupy. */
type TimeBySize = Map<number, number>;

export async function boundOf(model: PipelineModel): Promise<number> {
  const { tasks, cores } = model.setting;
  const ofJob = timesOfJobs(model);
  const mayCrowd = model.rules.some(mayOverload);
  const ofTask = tasks.members.map((jobs) =>
    together(
      jobs.map((job) => ofJob[job]),
      cores,
      mayCrowd,
    ),
  );
  const { limits, machine } = model.leastDemanding().instance;
  const taskSet = {
    ids: tasks.ids,
    graph: tasks.graph,
    scales: new Float64Array(ofTask.length).fill(1),
    laws: ofTask.map((times): Law => measuredLaw(times)),
    limits: gatherLimits(ofTask.length, (task) => ({
      sizes: { min: Math.min(...ofTask[task].keys()), max: Math.max(...ofTask[task].keys()) },
      resources: limits?.resources?.[task],
    })),
  };
  const gap = ofTask.length > ROUGH.tasks ? ROUGH.gap : 0;
  return (await lowerBound(Instance.on(taskSet, cores, machine), { gap })).value;
}

function timesOfJobs(model: PipelineModel): TimeBySize[] {
  const all = model.setting.tasks.pipeline.jobs.map(
    ({ rule }): TimeBySize => new Map(rule === undefined ? [[1, 0]] : []),
  );
  model.rules.forEach(({ jobs }, rule) => {
    for (const count of model.choices.allowed[rule]) {
      const { sizes, estimate } = model.on(rule, count);
      jobs.forEach(({ job }, index) => {
        all[job].set(sizes[index], Math.min(estimate[index], all[job].get(sizes[index]) ?? Infinity));
      });
    }
  });
  return all;
}

/**
 * The jobs of a pipe share their cores. Only more for the slowest of them makes it faster.
 * With `mayCrowd` they may occupy more cores than there are, while the threads that the engine counts still fit.
 */
function together(jobs: readonly TimeBySize[], cores: number, mayCrowd: boolean): TimeBySize {
  if (jobs.length === 1) return jobs[0];
  const steps = jobs.map((times) => [...times].sort(([a], [b]) => b - a).map(([size, time]) => ({ size, time })));
  const joint: TimeBySize = new Map();
  for (;;) {
    const now = steps.map((own) => own.at(-1)!);
    const wanted = sum(now.map((step) => step.size));
    if (wanted > cores && !mayCrowd && joint.size > 0) return joint;
    const size = Math.min(cores, wanted);
    const time = Math.max(...now.map((step) => step.time));
    joint.set(size, Math.min(time, joint.get(size) ?? Infinity));
    const slowest = steps[now.findIndex((step) => step.time === time)];
    if (slowest.length === 1) return joint;
    slowest.pop();
  }
}
