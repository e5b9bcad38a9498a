// Refuses a machine on which the pipeline could not run with any counts of threads.
import { largest, sum } from "../base/arrays.js";
import { InputError, listed, quote } from "../base/errors.js";
import { MEMORY, type ByResource } from "../model/json/stated-limits.js";
import { demandOf, type Tasks } from "./machine.js";
import type { PipelineJob } from "./pipeline.js";
import { peakOn } from "./profiles.js";
import type { Rule } from "./rules.js";

export function checkRoom({ pipeline, members }: Tasks, limits: ByResource<number>): void {
  const pipes = members.filter((jobs) => jobs.length > 1).map((jobs) => jobs.map((job) => pipeline.jobs[job]));
  for (const [name, limit] of Object.entries(limits)) {
    if (pipeline.engine === "nextflow") for (const job of pipeline.jobs) checkProcess(job, name, limit);
    for (const pipe of pipes) checkPipe(pipe, name, limit);
  }
}

export function checkPeaks(rules: readonly Rule[], memory = Infinity): void {
  for (const { name, jobs } of rules) {
    const need = largest(jobs.map(({ profile }) => peakOn(1, profile)));
    if (need > memory) throw new InputError(`the rule ${quote(name)} needs ${shortage(MEMORY, need, memory)}`);
  }
}

function checkProcess(job: PipelineJob, name: string, limit: number): void {
  const demand = demandOf(job, name);
  if (demand <= limit) return;
  const asks = `the process ${quote(job.rule ?? job.id)} asks for ${shortage(name, demand, limit)}`;
  const how = name === MEMORY ? `, as with process.resourceLimits = [memory: ${Math.floor(limit)}.MB],` : "";
  throw new InputError(`${asks}, so Nextflow would stop; let it ask for less${how} and run it again`);
}

/** Snakemake cuts each job's demand down to the limit, but not their sum. */
function checkPipe(jobs: readonly PipelineJob[], name: string, limit: number): void {
  const demand = sum(jobs.map((job) => Math.min(limit, demandOf(job, name))));
  if (demand <= limit) return;
  const rules = listed([...new Set(jobs.map(({ id, rule }) => rule ?? id))]);
  throw new InputError(`the pipe of ${rules} asks for ${shortage(name, demand, limit)}, so Snakemake would stop`);
}

function shortage(name: string, need: number, limit: number): string {
  if (name !== MEMORY) return `${need} of ${quote(name)}, and the machine has ${limit}`;
  return `${Math.ceil(need)} MiB of memory, and the machine has ${Math.floor(limit)}`;
}
