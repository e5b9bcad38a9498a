import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { quote } from "../model/errors.js";
import { fail } from "../model/fields.js";
import { formatRanges } from "../scenario/shards.js";
import { shellCommand } from "../study/shell.js";

export const SLURM_FOLDER = "slurm";

export interface SlurmOptions {
  readonly shards?: number;
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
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

function script(own: string[], options: SlurmOptions, command: string): string {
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
  return ["#!/bin/sh", ...[...own, ...named, ...further].map(directive), `exec ${allot} ${command}`, ""].join("\n");
}

/** The jobs read the scenario from the folder's manifest, so editing the scenario's file cannot reach them. */
export function arrayScript(dir: string, shards: readonly number[], count: number, options: SlurmOptions): string {
  const own = ["--job-name=allot", `--array=${formatRanges(shards)}`, `--cpus-per-task=${options.cpus}`];
  const command = `${shellCommand(["run", resolve(dir), "--jobs", options.cpus])} --shard "$SLURM_ARRAY_TASK_ID/${count}"`;
  return script([...own, ...logOptions(dir, "%A_%a.log")], options, command);
}

export function mergeScript(dir: string, options: SlurmOptions): string {
  return script(
    ["--job-name=allot-merge", ...logOptions(dir, "%j_merge.log")],
    options,
    shellCommand(["merge", resolve(dir)]),
  );
}
