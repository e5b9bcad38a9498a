// From a pipeline to advice: replay its run, and then on each machine search for counts and say what they rest on.
import { largest } from "../base/arrays.js";
import { InputError, withinAsync, within, type Warn } from "../base/errors.js";
import { asProcessors, optional } from "../base/fields.js";
import { notBelowBound } from "../base/ratio.js";
import { processWarning } from "../base/warning.js";
import type { ReadOptions } from "../formats/read-instance.js";
import { parseMachine } from "../model/json/limits.js";
import { byResource, capacitiesOf, MEMORY, type ByResource } from "../model/json/stated-limits.js";
import type { Advice, RuleAdvice } from "./answer.js";
import { boundOf } from "./bound.js";
import {
  asSentence,
  caveatsOnCounts,
  caveatsOnMemory,
  caveatsOnRun,
  remarksOnInput,
  remarksOnLimits,
} from "./caveats.js";
import { Choices, OWN, type Bounds, type Counts } from "./choices.js";
import { limitedModel, limitsOf, memoryIn, type LimitedModel } from "./limits.js";
import { Tasks } from "./machine.js";
import { hasRoom } from "./memory.js";
import { drawsFor, type PipelineModel } from "./model.js";
import { nextMeasurement, unprovenMeasurement } from "./next.js";
import type { Engine, Pipeline } from "./pipeline.js";
import { caveatsOnHeavyRules, caveatsOnRisk } from "./prospects.js";
import { realShareOn, replay, type Replay } from "./replay.js";
import { checkPeaks, checkRoom } from "./room.js";
import { rulesOf, showsAnything, type Rule } from "./rules.js";
import { isGain, searchCounts } from "./search.js";
import { readPipeline } from "./sources/read.js";

export interface AdviceOptions extends Omit<
  ReadOptions,
  | "law"
  | "time"
  | "resizeCost"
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

export interface Adviser {
  adviseOn(processors?: number): Promise<Advice>;
}

const HOW_TO_MEASURE: Record<Engine, string> = {
  snakemake:
    "Give each rule a benchmark: directive, run once with several threads, as in --set-threads RULE=4, and pass the files with --scaling and --measured-on",
  nextflow:
    "Run once with cpus above 1 and -with-trace, with name, realtime, cpus, %cpu and peak_rss among trace.fields, and pass the trace with --scaling",
};

/** How many threads each rule of the pipeline in a file or a folder should get. */
export async function advise(path: string, options: AdviceOptions): Promise<Advice> {
  const warn = options.onWarning ?? processWarning;
  return adviserOf(readPipeline(path, options, warn), path, options, warn).adviseOn(options.processors);
}

/** Studies a pipeline once, for any number of machines. `place` names it in messages. */
export function adviserOf(pipeline: Pipeline, place: string, options: AdviceOptions, warn: Warn): Adviser {
  const given = parseMachine(options);
  const maxThreads = optional(options.maxThreads, "maxThreads", asProcessors);
  const stated = byResource([...capacitiesOf(given)]) ?? {};
  const study = within(place, () => studyOf(pipeline, stated));
  const remarks = [
    ...remarksOnInput(pipeline, study.rules, study.limits),
    ...remarksOnLimits(pipeline, stated, study.limits),
  ];
  for (const remark of remarks) warn(`${place}: ${remark}`);

  async function adviseOn(processors?: number): Promise<Advice> {
    if (processors === undefined) throw new InputError("say how many cores there are, with -m");
    const request = {
      cores: asProcessors(processors, "processors"),
      maxThreads,
      mayReserve: given.memory !== undefined,
    };
    const advice = await withinAsync(place, () => adviceFor(study, request));
    return { ...advice, caveats: [...remarks.map(asSentence), ...caveatsOnRun(pipeline), ...advice.caveats] };
  }
  return { adviseOn };
}

/** All that is the same for any number of cores. */
interface Study {
  readonly tasks: Tasks;
  readonly rules: readonly Rule[];
  readonly limits: ByResource<number>;
  readonly replayed?: Replay;
}

interface Request {
  readonly cores: number;
  readonly maxThreads?: number;
  readonly mayReserve: boolean;
}

function studyOf(pipeline: Pipeline, stated: ByResource<number>): Study {
  const rules = rulesOf(pipeline);
  const hasTimes = rules.some(({ measuredOn }) => measuredOn.length > 0);
  if (!hasTimes || (!pipeline.run && !showsAnything(pipeline, rules))) {
    const cause = hasTimes
      ? "no rule was measured with two counts of threads, or with several threads and its CPU time"
      : "no rule has a time";
    throw new InputError(`nothing shows what threads would gain, since ${cause}. ${HOW_TO_MEASURE[pipeline.engine]}`);
  }
  const tasks = new Tasks(pipeline);
  const limits = limitsOf(pipeline, stated);
  checkRoom(tasks, limits);
  // Snakemake's own limit is on what jobs declare, and they may well use more.
  checkPeaks(rules, memoryIn(pipeline.setup ? stated : limits));
  return { tasks, rules, limits, replayed: replay(tasks, drawsFor(tasks)) };
}

async function adviceFor({ tasks, rules, limits, replayed }: Study, request: Request): Promise<Advice> {
  const { pipeline } = tasks;
  const { cores, maxThreads } = request;
  const memory = memoryIn(limits);
  const mayHave = (rule: Rule, threads: number): boolean =>
    threads <= Math.min(pipeline.mostThreads ?? Infinity, rule.facts.mostThreads ?? Infinity) &&
    hasRoom(pipeline, rule, threads, memory);
  const bounds: Bounds = { cores, maxThreads, mayHave };
  const choices = new Choices(tasks, rules, bounds);
  const limited = limitedModel({ tasks, rules, choices, cores, limits }, request.mayReserve);
  const { model } = limited;
  const found = searchCounts(model, limited, realShareOn(cores, replayed));
  const { counts } = found;
  const unproven = unprovenMeasurement(model, found, bounds);

  const bound = await boundOf(model);
  const advised = forecast(limited, counts, bound);
  const isKept = choices.present?.every((count, rule) => count === counts[rule]);
  const present = isKept ? advised : choices.present && forecast(limited, choices.present);
  const byRule = rules.flatMap((_, rule) => ruleAdvice(model, rule, counts[rule]) ?? []);
  return {
    ...replayed,
    for: pipeline.engine,
    processors: cores,
    memory,
    limitsMemory: memory === undefined ? undefined : memoryIn(model.setting.limits) !== undefined,
    resources: byResource(Object.entries(limits).filter(([name]) => name !== MEMORY)),
    threads: Object.fromEntries(byRule.map(({ name, threads }) => [name, threads])),
    makespan: advised.time,
    makespanRange: advised.range,
    // The bound is on the estimate, and the programs may do better than that.
    lowerBound: Math.min(bound, advised.range[0]),
    presentMakespan: present?.time,
    presentRange: present?.range,
    gains: !present || isGain(advised.time, present.time),
    caveats: [
      ...caveatsOnRisk(model, found, unproven),
      ...caveatsOnHeavyRules(model, counts),
      ...caveatsOnCounts(limited, counts),
      ...caveatsOnMemory(limited, counts),
    ],
    rules: byRule,
    next: unproven ?? nextMeasurement(model, counts, bounds),
  };
}

interface Forecast {
  readonly time: number;
  readonly range: readonly [least: number, most: number];
}

/** Shorter jobs can make a longer schedule, so the ends need not come in their order. */
function forecast({ model, roomy }: LimitedModel, counts: Counts, bound?: number): Forecast {
  const simulated = model.checkedTime(counts);
  const time = bound === undefined ? simulated : notBelowBound(bound, simulated);
  const isExact = counts.every((count, rule) => model.on(rule, count).isExact);
  const times = [time];
  if (!isExact) times.push(model.checkedTime(counts, "least"), model.checkedTime(counts, "most"));
  // The machine may have more memory than was assumed.
  if (roomy) times.push(roomy.checkedTime(counts, "least"));
  return { time, range: [Math.min(...times), Math.max(...times)] };
}

/** Undefined for a target, or a rule that was not measured, unless it must be cut down. */
function ruleAdvice(model: PipelineModel, index: number, count: number): RuleAdvice | undefined {
  const rule = model.rules[index];
  const { name, curve, measuredOn, load } = rule;
  if (count === OWN && (measuredOn.length === 0 || rule.facts.isTarget)) return undefined;
  const { least, most, reservation } = model.on(index, count);
  return {
    name,
    fullName: rule.facts.fullName,
    jobs: rule.jobs.length,
    threads: model.choices.widest(index, count),
    present: rule.statesThreads ? rule.present.at(-1) : undefined,
    leftBecause:
      count === OWN
        ? (rule.leftBecause ?? "its jobs have different counts, and no one count is safely faster")
        : undefined,
    curve,
    measuredOn,
    load,
    coreSeconds: model.coreSeconds(index, count),
    timeRange: [largest(least), largest(most)],
    memory: reservation,
  };
}
