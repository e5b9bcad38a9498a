// The user's own limit on the cpus of a task, where the folder shows one.
import { basename, dirname, join, resolve } from "node:path";
import { configsOf, valuesOf } from "./command.js";
import { INFO_FOLDER, namesIn, textOf } from "./files.js";
import type { Run } from "./run.js";

export interface CpuLimit {
  readonly cpus: number;
  /** The setting, and where it was found. */
  readonly source: string;
}

const PARAMETERS = /^params_(.+)\.json$/;
const COMMENT = /\/\*[^]*?\*\/|(?<!:)\/\/.*/g;
const RESOURCE_LIMITS = /\bresourceLimits\s*=\s*\[[^\]]*?\bcpus\s*:\s*['"]?(\d+)/g;
/** Within these, a limit may hold for only some runs or some processes. */
const CONDITIONAL = /\b(profiles\s*\{|withName\b|withLabel\b)/;

/** The least of them. One that a task of the run exceeded did not hold for it. */
export function cpuLimitOf(run: Run): CpuLimit | undefined {
  const widest = run.tasks.reduce((most, { processors = 1, isCached }) => Math.max(most, isCached ? 1 : processors), 1);
  const limits = [...maxCpus(run), ...resourceLimits(run)];
  const held = limits.filter(({ cpus }) => Number.isInteger(cpus) && cpus >= widest);
  return held.sort((a, b) => a.cpus - b.cpus)[0];
}

/** The parameter by which older nf-core pipelines cut their requests. */
function maxCpus({ command, file, files }: Run): CpuLimit[] {
  const given = valuesOf(command, "--max_cpus").at(-1);
  if (given !== undefined) return [{ cpus: Number(given), source: "--max_cpus" }];
  // A run writes its parameters a little after its launch, under the time of that.
  const folder = dirname(file);
  const name = namesIn(folder).find((each) => PARAMETERS.test(each) && PARAMETERS.exec(each)![1] >= files.stamp);
  if (name === undefined || !/^\d{4}-/.test(files.stamp)) return [];
  const stated = /"max_cpus"\s*:\s*"?(\d+)/.exec(textOf(join(folder, name)))?.[1];
  return stated === undefined ? [] : [{ cpus: Number(stated), source: `max_cpus in ${name}` }];
}

function resourceLimits({ command, file }: Run): CpuLimit[] {
  const folder = dirname(resolve(file));
  const launchFolder = basename(folder) === INFO_FOLDER ? dirname(dirname(folder)) : folder;
  return ["nextflow.config", ...configsOf(command)].flatMap((name) => {
    const text = textOf(resolve(launchFolder, name)).replace(COMMENT, "");
    const [only, ...others] = text.matchAll(RESOURCE_LIMITS);
    if (!only || others.length > 0 || CONDITIONAL.test(text.slice(0, only.index))) return [];
    return [{ cpus: Number(only[1]), source: `resourceLimits in ${name}` }];
  });
}
