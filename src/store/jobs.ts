// What a study has handed to Slurm, as far as we know.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { isObject } from "../base/fields.js";
import { readJsonFile } from "../formats/read-file.js";
import { writeAtomically } from "../system/atomic.js";
import { JOBS } from "./layout.js";

export interface Jobs {
  readonly study: string;
  readonly shards: number;
  readonly arrays: string[];
  /** What each array adds to its indices to get the shards' numbers, if anything. */
  readonly offsets?: Record<string, number>;
  readonly merge?: string;
}

export function readJobs(dir: string): Jobs | undefined {
  const path = join(dir, JOBS);
  if (!existsSync(path)) return undefined;
  const jobs = readJsonFile(path, () => {});
  if (isObject(jobs) && typeof jobs.study === "string" && Array.isArray(jobs.arrays)) return jobs as unknown as Jobs;
  throw new InputError(`${path}: Allot keeps its list of jobs under this name; move this file away`);
}

/** It also makes the folder for the logs, which Slurm will not do. */
export function writeJobs(dir: string, jobs: Jobs): void {
  writeAtomically(join(dir, JOBS), `${JSON.stringify(jobs)}\n`);
}
