import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { shellCommand } from "../formats/text/shell.js";
import { formatRanges } from "../scenario/shards.js";
import { SLURM_FOLDER } from "../store/layout.js";
import type { Job } from "./client.js";

export interface SlurmOptions {
  readonly shards?: number;
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly mergeTime?: string;
  /** The most shards to run at once. */
  readonly throttle?: number;
  /** Threads for each shard. */
  readonly cpus: number;
  /** Further options, each one word such as `--mem=4G`. */
  readonly sbatch: readonly string[];
}

/** We set these ourselves, and go by what they do. */
const RESERVED = /^(--(array|wrap|wait|clusters|test-only)(=|$)|-[aWM])/;

/** sbatch splits its own lines: it knows double quotes and the backslash, and expands nothing. */
function directive(option: string): string {
  if (/\p{Cc}/u.test(option)) {
    fail("", `an sbatch option cannot hold a line break or other control character: ${quote(option)}`);
  }
  const [, name, value] = /^(--[\w-]+=|)([^]*)$/.exec(option)!;
  return `#SBATCH ${name}${/^[\w@%+=:,./-]*$/.test(value) ? value : `"${value.replace(/["\\]/g, "\\$&")}"`}`;
}

/** Slurm expands % anywhere in a log's path, unless the path has a backslash; then it expands nothing. */
function logOptions(dir: string, pattern: string): string[] {
  const folder = resolve(dir, SLURM_FOLDER);
  if (!folder.includes("\\")) return [`--output=${join(folder.replaceAll("%", "%%"), pattern)}`];
  return [`--output=${join(folder.replaceAll("\\", "\\\\"), "jobs.log")}`, "--open-mode=append"];
}

function job(own: string[], options: SlurmOptions, command: string): Job {
  const named = (["partition", "account", "time"] as const).flatMap((key) =>
    options[key] ? [`--${key}=${options[key]}`] : [],
  );
  const further = options.sbatch.map((given) => {
    const option = given.replace(/^(--[\w-]+)\s+/, "$1=").replace(/^(-\w)\s+/, "$1");
    return option.startsWith("-") && !RESERVED.test(option)
      ? option
      : fail("--sbatch", `${quote(given)} cannot be passed on`);
  });
  const allot = shellCommand([process.execPath, fileURLToPath(new URL("../cli/main.js", import.meta.url))]);
  const all = [...own, ...named, ...further];
  return { options: all, script: ["#!/bin/sh", ...all.map(directive), `exec ${allot} ${command}`, ""].join("\n") };
}

/**
 * As many arrays as Slurm's limit on an index needs. The jobs read the scenario from the folder's manifest, so editing
 * the scenario's file cannot reach them.
 */
export function arrayJobs(
  dir: string,
  shards: readonly number[],
  count: number,
  largestIndex: number,
  options: SlurmOptions,
): (Job & { offset: number })[] {
  const offsetOf = (shard: number): number => largestIndex * Math.floor((shard - 1) / largestIndex);
  return [...new Set(shards.map(offsetOf))].map((offset) => {
    const indices = shards.filter((shard) => offsetOf(shard) === offset).map((shard) => shard - offset);
    const array = `--array=${formatRanges(indices)}${options.throttle ? `%${options.throttle}` : ""}`;
    const own = ["--job-name=allot", array, `--cpus-per-task=${options.cpus}`, ...logOptions(dir, "%A_%a.log")];
    const shard = offset === 0 ? "$SLURM_ARRAY_TASK_ID" : `$((SLURM_ARRAY_TASK_ID + ${offset}))`;
    const command = `${shellCommand(["run", resolve(dir), "--jobs", options.cpus])} --shard "${shard}/${count}"`;
    return { ...job(own, options, command), offset };
  });
}

/** Its work has nothing to do with a shard's, so it does not take their time limit. */
export function mergeJob(dir: string, options: SlurmOptions): Job {
  const sbatch = options.sbatch.filter((option) => !/^(--time(-min)?\b|-t)/.test(option));
  const own = ["--job-name=allot-merge", ...logOptions(dir, "%j_merge.log")];
  return job(own, { ...options, sbatch, time: options.mergeTime }, shellCommand(["merge", resolve(dir)]));
}
