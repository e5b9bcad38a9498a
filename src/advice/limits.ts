// Which limits hold on one machine, and above all how its memory is kept from running out.
import { largest } from "../base/arrays.js";
import { byResource, MEMORY, type ByResource } from "../model/json/stated-limits.js";
import { declaredBy, hasPeaks, isPiped, MARGIN } from "./memory.js";
import { PipelineModel, type Setting } from "./model.js";
import type { Pipeline } from "./pipeline.js";
import { topPeak } from "./profiles.js";
import { memoryOfRun } from "./replay.js";
import type { RuleJob } from "./rules.js";
import type { Guards } from "./safety.js";
import { isGain } from "./search.js";

/** What a machine is taken to have where nobody says. */
const USUAL_MIB_PER_CORE = 4096;

export interface LimitedModel extends Guards {
  readonly model: PipelineModel;
  /** The limit on declared memory that stands in for the machine's unknown one. */
  readonly assumedMemory?: number;
  /** `unguardedMemory` is only that of a usual machine. */
  readonly isMemoryGuessed?: boolean;
  /** Where rules get reservations: the memory that the present counts use at once without them. */
  readonly unreservedUse?: number;
}

/** What the options state replaces a file's machine. It never raises a limit that the user gave Snakemake. */
export function limitsOf({ limits: own = {}, setup }: Pipeline, stated: ByResource<number>): ByResource<number> {
  const limits = new Map(Object.entries(own));
  for (const [name, amount] of Object.entries(stated)) {
    limits.set(name, setup ? Math.min(amount, limits.get(name) ?? Infinity) : amount);
  }
  return byResource([...limits]) ?? {};
}

/** `mayReserve` says that the user asked for advice on memory, and not only has a limit of their own. */
export function limitedModel(setting: Setting, mayReserve: boolean): LimitedModel {
  const { engine } = setting.tasks.pipeline;
  const plain = new PipelineModel(setting);
  const memory = memoryIn(setting.limits);
  if (memory === undefined) return engine === "nextflow" ? withAssumedMemory(plain) : onUsualMachine(plain);
  if (!setting.rules.some(hasPeaks)) return { model: plain };
  if (engine === "snakemake" && mayReserve) return withReservations(plain, memory);
  return { model: plain, unguardedMemory: isAllDeclared(setting) ? undefined : memory };
}

/** Reservations, and even the bare limit, may hold back jobs that fit today. Then the counts alone must keep them in. */
function withReservations(plain: PipelineModel, memory: number): LimitedModel {
  const { setting } = plain;
  const { pipeline } = setting.tasks;
  const { present } = plain.choices;
  const reserving = new PipelineModel({ ...setting, reserves: true });
  const today = memoryIn(pipeline.limits ?? {}) === undefined ? withoutMemoryLimit(setting) : plain;
  const presentUse = present && today.memoryInUse(present);
  const isHarmful = (model: PipelineModel): boolean =>
    present !== undefined && presentUse! <= memory && isGain(today.time(present), model.time(present));
  if (isHarmful(reserving)) return { model: isHarmful(plain) ? today : plain, unguardedMemory: memory };
  const hasPipes = setting.rules.some((rule) => isPiped(pipeline, rule));
  return { model: reserving, unguardedMemory: hasPipes ? memory : undefined, unreservedUse: presentUse };
}

function withoutMemoryLimit(setting: Setting): PipelineModel {
  const others = Object.entries(setting.limits).filter(([name]) => name !== MEMORY);
  return new PipelineModel({ ...setting, limits: byResource(others) ?? {} });
}

/** Where nothing holds jobs back, the advice must not need more memory than a usual machine has, or than today. */
function onUsualMachine(model: PipelineModel): LimitedModel {
  const { tasks, cores } = model.setting;
  const useOf = (job: RuleJob): number => topPeak(job.profile) || declaredBy(tasks.pipeline, job);
  const couldOutgrow = model.rules.some(({ jobs }) => jobs.some((job) => MARGIN * useOf(job) > USUAL_MIB_PER_CORE));
  if (!couldOutgrow) return { model };
  return { model, unguardedMemory: USUAL_MIB_PER_CORE * cores, isMemoryGuessed: true };
}

export function memoryIn(limits: ByResource<number>): number | undefined {
  return Object.hasOwn(limits, MEMORY) ? limits[MEMORY] : undefined;
}

/** Nextflow then keeps the use of memory within the machine's, since no job may outgrow what it declares. */
function isAllDeclared({ tasks: { pipeline }, rules }: Setting): boolean {
  if (pipeline.engine !== "nextflow") return false;
  return rules.every(({ jobs }) =>
    jobs.every((job) => job.profile.peaks.length === 0 || declaredBy(pipeline, job) > 0),
  );
}

/** Fewer threads put more jobs side by side only if there is memory for them. What has been held at once is sure. */
function withAssumedMemory(roomy: PipelineModel): LimitedModel {
  const { setting, rules, choices } = roomy;
  const { pipeline } = setting.tasks;
  const widest = largest(rules.flatMap(({ jobs }) => jobs.map((job) => declaredBy(pipeline, job))));
  if (widest === 0) return onUsualMachine(roomy);

  const held =
    memoryHeldByRun(pipeline) ??
    roomy.heldAtOnce(choices.start, (rule, index) => declaredBy(pipeline, rules[rule].jobs[index]));
  const assumedMemory = Math.max(widest, held);
  const model = new PipelineModel({ ...setting, limits: { ...setting.limits, [MEMORY]: assumedMemory } });
  return { model, roomy, assumedMemory };
}

/** Undefined unless the run was on one machine, and its files show what ran at once. */
export function memoryHeldByRun(pipeline: Pipeline): number | undefined {
  const { run, jobs } = pipeline;
  if (!run || run.isOnCluster) return undefined;
  return memoryIn(run.limits ?? {}) ?? (jobs.some(({ span }) => span) ? memoryOfRun(pipeline) : undefined);
}
