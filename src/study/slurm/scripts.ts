import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { quote } from "../../model/errors.js";
import { fail } from "../../model/fields.js";
import { formatRanges } from "../shards.js";
import { shellCommand } from "../shell.js";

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
const RESERVED = /^(--(array|chdir|wrap|wait|clusters|test-only)(=|$)|-[aDWM])/;

/** sbatch splits its own lines: it knows double quotes and the backslash, and expands nothing. */
function directive(option: string): string {
  if (/\p{Cc}/u.test(option))
    fail("", `an sbatch option cannot hold a line break or another control character: ${quote(option)}`);
  return `#SBATCH ${/^[\w@%+=:,./-]+$/.test(option) ? option : option.replace(/^(--[\w-]+=)?(.*)$/, (_, name = "", value) => `${name}"${value.replace(/["\\]/g, "\\$&")}"`)}`;
}

function script(dir: string, own: string[], options: SlurmOptions, command: string): string {
  const named = (["partition", "account", "time"] as const).flatMap((key) =>
    options[key] ? [`--${key}=${options[key]}`] : [],
  );
  const further = options.sbatch.map((option) => {
    if (!option.startsWith("-") || RESERVED.test(option))
      fail("--sbatch", `${quote(option)} is not an option that can be passed on`);
    return option.replace(/^(--[\w-]+)\s+/, "$1=").replace(/^(-\w)\s+/, "$1");
  });
  const directives = [`--chdir=${resolve(dir)}`, ...own, ...named, ...further].map(directive);
  const allot = shellCommand([process.execPath, fileURLToPath(new URL("../../cli/main.js", import.meta.url))]);
  return ["#!/bin/sh", ...directives, `exec ${allot} ${command}`, ""].join("\n");
}

/** The jobs read the scenario from the folder's manifest, so editing the scenario's file cannot reach them. */
export function arrayScript(dir: string, shards: readonly number[], count: number, options: SlurmOptions): string {
  const own = [
    "--job-name=allot",
    `--array=${formatRanges(shards)}`,
    `--cpus-per-task=${options.cpus}`,
    `--output=${SLURM_FOLDER}/%A_%a.log`,
  ];
  const command = `${shellCommand(["run", resolve(dir), "--jobs", options.cpus])} --shard "$SLURM_ARRAY_TASK_ID/${count}"`;
  return script(dir, own, options, command);
}

export function mergeScript(dir: string, options: SlurmOptions): string {
  return script(
    dir,
    ["--job-name=allot-merge", `--output=${SLURM_FOLDER}/%j_merge.log`],
    options,
    shellCommand(["merge", resolve(dir)]),
  );
}
