// What the advised times leave out or assume, in sentences.
import { sum } from "../base/arrays.js";
import { listed, plural, quote } from "../base/errors.js";
import { MEMORY, type ByResource } from "../model/json/stated-limits.js";
import type { Counts } from "./choices.js";
import { memoryHeldByRun, memoryIn, type LimitedModel } from "./limits.js";
import { demandedBy, demandOf, unlimitedIn } from "./machine.js";
import { declaredBy, hasPeaks, isPiped } from "./memory.js";
import type { PipelineModel } from "./model.js";
import type { Pipeline } from "./pipeline.js";
import type { Rule } from "./rules.js";

const MOST_NAMES = 12;
const MIB_PER_GIB = 1024;
/** A smaller rise in the use of memory is not worth a remark. */
const MORE_MEMORY = 1.1;
/** Nor is a use that any machine has room for. */
const ANY_MACHINE = MIB_PER_GIB;

const NO_LIMIT_SET =
  "The jobs declare more memory than they use, so a limit on mem_mb would slow them. None is set, and the counts keep their measured peaks within --memory.";

export function asSentence(remark: string): string {
  return `${remark[0].toUpperCase()}${remark.slice(1)}.`;
}

function memoryText(mib: number): string {
  return mib < MIB_PER_GIB ? `${Math.round(mib)} MiB` : `${Number((mib / MIB_PER_GIB).toFixed(1))} GiB`;
}

export function namesOf(rules: readonly Rule[]): string {
  return listed(
    rules.map(({ name }) => name),
    MOST_NAMES,
  );
}

/** What holds on any machine. These are warnings too, so they are worded as such. */
export function remarksOnInput(pipeline: Pipeline, rules: readonly Rule[], limits: ByResource<number>): string[] {
  const remarks: string[] = [];
  const measured = rules.filter(({ measuredOn, facts }) => measuredOn.length > 0 && !facts.isTarget);
  const untimed = rules.filter((rule) => rule.measuredOn.length === 0 && !rule.facts.isTarget);
  if (untimed.length > 0) {
    remarks.push(`the times leave out ${plural(untimed.length, "rule")} without any measurement: ${namesOf(untimed)}`);
  }

  const overloaded = rules.filter(({ overload }) => overload);
  if (overloaded.length > 0) remarks.push(overloadRemark(overloaded));

  const unweighed = measured.filter((rule) => !hasPeaks(rule) && !rule.jobs.some((job) => declaredBy(pipeline, job)));
  if (memoryIn(limits) !== undefined && unweighed.length > 0) {
    remarks.push(`the memory of ${namesOf(unweighed)} was not measured, and counts as none`);
  }

  const demanded = demandedBy(pipeline);
  const unlimited = unlimitedIn(pipeline, limits);
  if (unlimited.length > 0) {
    remarks.push(
      `advice leaves out the tasks' need for ${listed(unlimited)}, which may limit the real schedule. It needs no more at once than now; give a limit with --resources`,
    );
  }
  const idle = Object.keys(limits).filter((name) => name !== MEMORY && !demanded.has(name));
  if (idle.length > 0) remarks.push(`no job is known to need ${listed(idle)}, so the times leave out that limit`);
  return remarks;
}

/** Where the limits that the options state are not what they seem. */
export function remarksOnLimits({ jobs }: Pipeline, stated: ByResource<number>, limits: ByResource<number>): string[] {
  const remarks: string[] = [];
  for (const [name, amount] of Object.entries(stated)) {
    if (limits[name] >= amount) continue;
    const own = name === MEMORY ? `${memoryText(limits[name])} of memory` : `${limits[name]} of ${quote(name)}`;
    remarks.push(
      `your own limit of ${own} is kept, though the machine has more. To lift it, raise it in Snakemake's --resources or in the profile, run again and ask again`,
    );
  }
  const memory = memoryIn(stated) ?? Infinity;
  if (memory < ANY_MACHINE && jobs.some((job) => demandOf(job, MEMORY) > memory)) {
    remarks.push(`jobs declare more than the ${memoryText(memory)} of --memory. For gigabytes write a unit, as in 32G`);
  }
  return remarks;
}

function overloadRemark(rules: readonly Rule[]): string {
  const each = rules.slice(0, MOST_NAMES).map(({ name, overload }) => {
    return `${quote(name)} (${overload!.load.toFixed(1)} on ${plural(overload!.threads, "thread")})`;
  });
  const more = rules.length > MOST_NAMES ? ` and ${rules.length - MOST_NAMES} more` : "";
  const causes = "either the count is wrong, or the program adds threads of its own";
  return `the load exceeds the stated threads of ${each.join(", ")}${more}: ${causes}. The times count those cores as busy`;
}

/** What the pipeline has that the model cannot see. Snakemake's reader knows more of a cluster, and says so itself. */
export function caveatsOnRun({ engine, run, unseen }: Pipeline): string[] {
  const onCluster = "The tasks went to a cluster or a cloud. The advice is for one machine, and knows no queue.";
  return engine === "nextflow" && run?.isOnCluster ? [onCluster, ...unseen] : [...unseen];
}

/** What the advised counts mean for the memory of this machine. */
export function caveatsOnMemory(limited: LimitedModel, counts: Counts): string[] {
  const { model, assumedMemory, unreservedUse, unguardedMemory } = limited;
  const { limits, tasks } = model.setting;
  const declared = sum(tasks.pipeline.jobs.map((job) => demandOf(job, MEMORY)));
  if (assumedMemory !== undefined) {
    return declared > assumedMemory ? [onAssumedMemory(tasks.pipeline, assumedMemory)] : [];
  }
  if (declared === 0 && !model.rules.some(hasPeaks)) return [];
  if (limited.isMemoryGuessed) return [...onUnknownMemory(model, counts), onGuessedMemory(unguardedMemory!)];
  const memory = memoryIn(limits);
  if (memory === undefined) return unguardedMemory === undefined ? onUnknownMemory(model, counts) : [NO_LIMIT_SET];

  const caveats: string[] = [];
  const beyond = (use: number): string =>
    `${memoryText(use)} of memory at once, which is more than the machine's ${memoryText(memory)}`;
  if (unreservedUse !== undefined && unreservedUse > memory) {
    caveats.push(
      `As they are, the jobs may use ${beyond(unreservedUse)}. So the present time too is with reservations.`,
    );
  }
  const use = model.rules.some(hasPeaks) ? model.memoryInUse(counts) : 0;
  if (use > memory) {
    const { present } = model.choices;
    const already = present && model.memoryInUse(present) > memory ? " That is so with their present counts too." : "";
    caveats.push(`The jobs may use ${beyond(use)}.${already} The engine holds jobs back only by what they declare.`);
  }
  return caveats;
}

function onAssumedMemory(pipeline: Pipeline, memory: number): string {
  const least =
    memoryHeldByRun(pipeline) !== undefined
      ? `the ${memoryText(memory)} that the measured run held at once`
      : "what the present counts would hold at once";
  return [
    "Nextflow starts a job only when its declared memory is free, and the machine's memory is not known.",
    `So the times and the advice allow for any amount from ${least}.`,
    "With --memory, more may be gained.",
  ].join(" ");
}

function onGuessedMemory(memory: number): string {
  return `The machine's memory is not known, so the advice needs no more than ${memoryText(memory)}, or than the present counts do. With --memory, more may be gained.`;
}

function onUnknownMemory(model: PipelineModel, counts: Counts): string[] {
  const { present } = model.choices;
  const use = model.memoryInUse(counts);
  const before = present && model.memoryInUse(present);
  if (use <= Math.max(ANY_MACHINE, MORE_MEMORY * (before ?? 0))) return [];
  const against = before === undefined ? "" : `, against ${memoryText(before)} with their present counts`;
  return [`The jobs may use ${memoryText(use)} of memory at once${against}. Give --memory if the machine has less.`];
}

/** Where the present counts cannot be kept. */
export function caveatsOnCounts({ model }: LimitedModel, counts: Counts): string[] {
  const { rules, choices, setting } = model;
  const { present, start } = choices;
  const caveats: string[] = [];
  const piped = rules.filter((rule, index) => {
    const fits = Math.min(setting.cores, rule.present.at(-1) ?? 0);
    return present && choices.widest(index, present[index]) < fits;
  });
  if (piped.length > 0) {
    caveats.push(
      `With their present counts, the jobs of a pipe need more than ${plural(setting.cores, "core")} together. So the present time is for fewer threads of ${namesOf(piped)}.`,
    );
  }
  if (rules.some((rule) => rule.curve !== "measured" && isPiped(setting.tasks.pipeline, rule))) {
    caveats.push(
      "The time of a job in a pipe includes its wait for the others. So a pipe may gain more from threads than one run can show.",
    );
  }
  const capped = rules.filter((_, rule) => present && start[rule] !== present[rule]);
  if (capped.length > 0 && model.time(counts, "most") > model.time(present!, "most")) {
    caveats.push(`--max-threads takes threads from ${namesOf(capped)}, which may make the run slower than it is now.`);
  }
  return caveats;
}
