import { lowerBound } from "../allotment/bound.js";
import { InputError, listed, plural, within } from "../base/errors.js";
import { asChoice, asProcessors, optional } from "../base/fields.js";
import { notBelowBound } from "../base/ratio.js";
import { processWarning } from "../base/warning.js";
import type { ReadOptions } from "../formats/read-instance.js";
import { readWorkflow } from "../formats/read.js";
import { parseMachine } from "../model/json/limits.js";
import { demandedResources, MEMORY } from "../model/json/stated-limits.js";
import { nextflowExecutor } from "../policies/executors/nextflow.js";
import { snakemakeExecutor } from "../policies/executors/snakemake.js";
import type { Advice } from "./answer.js";
import { PipelineModel } from "./model.js";
import { ENGINES, type Engine } from "./pipeline.js";
import { rulesOf } from "./rules.js";
import { drawsFor, nextMeasurement, searchCounts } from "./search.js";

const EXECUTORS = { snakemake: snakemakeExecutor, nextflow: nextflowExecutor };

export interface AdviceOptions extends Omit<
  ReadOptions,
  | "law"
  | "time"
  | "resizeCost"
  | "resources"
  | "failureRate"
  | "sizes"
  | "release"
  | "taskMemory"
  | "taskResources"
  | "data"
  | "override"
  | "seed"
  | "between"
> {
  /** Default: Nextflow with a trace of its own, and Snakemake otherwise. */
  readonly for?: Engine;
  /** Default: twice the largest count that a rule was measured with. */
  readonly maxThreads?: number;
}

const HOW_TO_MEASURE: Record<Engine, string> = {
  snakemake:
    "Give each rule a benchmark: directive, run once with several threads, as in --set-threads RULE=4, and pass the files with --scaling and --measured-on",
  nextflow:
    "Run once with cpus above 1 and -with-trace, with name, realtime, cpus, %cpu and peak_rss among trace.fields, and pass the trace with --scaling",
};

/** How many threads each rule of the pipeline in `graph` should get. */
export async function advise(graph: string, options: AdviceOptions): Promise<Advice> {
  return adviser(graph, options)(options.processors);
}

/** Reads once, for any number of machines. */
export function adviser(graph: string, options: AdviceOptions): (processors?: number) => Promise<Advice> {
  const warn = options.onWarning ?? processWarning;
  const { workflow, scaling, format } = readWorkflow(graph, { ...options, expandsRules: true }, warn);
  const isTraced = [format, ...(scaling?.formats ?? [])].includes("nextflow");
  const engine = asChoice(options.for ?? (isTraced ? "nextflow" : "snakemake"), "for", "engine", ENGINES);
  const memory = parseMachine(options).memory ?? workflow.machine?.memory;
  const mostThreads = optional(options.maxThreads, "maxThreads", asProcessors);
  const all = rulesOf(workflow, scaling?.rules);
  const rules = all.filter(({ measuredOn }) => measuredOn.length > 0);
  if (rules.every(({ curve }) => curve === "unknown")) {
    const cause =
      rules.length === 0
        ? "no rule has a time"
        : "no rule was measured with two counts of threads, or with several threads and its CPU time";
    throw new InputError(`${graph}: nothing shows what threads would gain, since ${cause}. ${HOW_TO_MEASURE[engine]}`);
  }
  const isTarget = (tasks: readonly number[]): boolean =>
    tasks.length === 1 && workflow.graph.successors(tasks[0]).length === 0;
  const untimed = all.filter(
    (rule) => !rules.includes(rule) && !(isTarget(rule.tasks) && /all|target|default/i.test(rule.name)),
  );
  if (untimed.length > 0) {
    warn(
      `${graph}: the times leave out ${plural(untimed.length, "rule")} without any measurement: ${listed(
        untimed.map(({ name }) => name),
        12,
      )}`,
    );
  }
  const unweighed = rules.filter((rule) => !rule.memory).map(({ name }) => name);
  if (memory !== undefined && unweighed.length > 0) {
    warn(`${graph}: the memory of ${listed(unweighed)} was not measured, and counts as none`);
  }
  if (workflow.limits?.release || workflow.limits?.sizes) {
    warn(`${graph}: advice leaves out the tasks' release times and allowed sizes`);
  }
  const unheeded = [...demandedResources(workflow.limits).keys()].filter((name) => name !== MEMORY);
  if (unheeded.length > 0) {
    warn(`${graph}: advice leaves out the tasks' need for ${listed(unheeded)}, which may limit the real schedule`);
  }
  if (workflow.limits?.failures?.some(Boolean)) warn(`${graph}: advice leaves out the tasks' failures`);
  if (workflow.machine?.failureRate) warn(`${graph}: advice leaves out the failure rate`);

  return async (processors) => {
    if (processors === undefined) throw new InputError("say how many cores there are, with -m");
    const cores = asProcessors(processors, "processors");
    const model = within(
      graph,
      () => new PipelineModel(workflow, rules, cores, memory, mostThreads, EXECUTORS[engine]),
    );
    const counts = searchCounts(model);
    const draws = 4 * drawsFor(model);
    const present = rules.map((rule, i) =>
      Math.min(rule.present ?? NaN, model.instance.sizes(rules[i].tasks[0]).at(-1)!),
    );
    const isPresentKnown = present.every((count, i) => count === Math.min(cores, rules[i].present!));
    const bound = await lowerBound(model.instance, { gap: model.instance.size > 2000 ? 0.001 : 0 });
    const makespan = notBelowBound(bound.value, model.predict(counts, draws));
    return {
      for: engine,
      processors: cores,
      memory,
      threads: Object.fromEntries(rules.map(({ name }, i) => [name, counts[i]])),
      makespan,
      makespanRange: [makespan, makespan],
      gains: true,
      caveats: [],
      lowerBound: bound.value,
      presentMakespan: isPresentKnown ? model.predict(present, draws) : undefined,
      rules: rules.map(({ name, tasks, curve, measuredOn, memory: need }, i) => ({
        ...{ name, jobs: tasks.length, threads: counts[i], curve, measuredOn },
        memory: memory && need && Math.min(Math.floor(memory), Math.ceil(need.base + need.perProcessor * counts[i])),
      })),
      next: nextMeasurement(model, counts),
    };
  };
}
