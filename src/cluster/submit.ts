import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeAtomically } from "../formats/text/files.js";
import { readJsonFile } from "../formats/read.js";
import { InputError } from "../model/errors.js";
import { claimFolder, isFinished, manifestFor } from "../store/folder.js";
import { JournalIndex } from "../store/journal.js";
import { withLock } from "../store/lock.js";
import { fingerprint } from "../store/manifest.js";
import type { Study } from "../scenario/prepare.js";
import { shardsOf } from "../scenario/shards.js";
import * as slurm from "./client.js";
import { arrayScript, mergeScript, SLURM_FOLDER, type SlurmOptions } from "./scripts.js";

const DEFAULT_SHARDS = 16;

/** What earlier submissions of this study have left in the queue, as far as we know. */
interface Jobs {
  readonly study: string;
  readonly shards: number;
  readonly arrays: string[];
  readonly merge?: string;
}

export interface Submission extends Jobs {
  /** The shards handed to Slurm this time, and those that it had already. */
  readonly submitted: number[];
  readonly waiting: number[];
}

const jobsFile = (dir: string): string => join(dir, SLURM_FOLDER, "jobs.json");

function readJobs(dir: string, study: string): Jobs | undefined {
  const jobs = existsSync(jobsFile(dir)) ? (readJsonFile(jobsFile(dir), () => {}) as Jobs) : undefined;
  return jobs?.study === study ? jobs : undefined;
}

function shardCount({ plan }: Study, options: SlurmOptions, earlier?: Jobs): number {
  return Math.min(plan.units, options.shards ?? earlier?.shards ?? DEFAULT_SHARDS);
}

/** The array's script, for the shards that are not done. Nothing is written or submitted. */
export function previewScript(study: Study, dir: string, options: SlurmOptions): string {
  const id = existsSync(dir) ? fingerprint(manifestFor(dir, study)) : "none";
  const count = shardCount(study, options, readJobs(dir, id));
  const left = shardsOf(new JournalIndex(dir, id, study.plan.units).toRun(), count);
  return arrayScript(dir, left.length > 0 ? left : [1], count, options);
}

/** Submits the shards that are neither done nor queued, and a merge after them. Undefined if the study is finished. */
export function submitStudy(
  study: Study,
  dir: string,
  options: SlurmOptions,
  force: boolean,
): Promise<Submission | undefined> {
  // Bad options are refused before the folder is touched.
  const merging = mergeScript(dir, options);
  slurm.checkInstalled();
  const manifest = manifestFor(dir, study);
  const id = fingerprint(manifest);
  return withLock(dir, id, force ? "whole" : "submit", () => {
    claimFolder(dir, manifest, { replace: force, restart: force });
    if (isFinished(dir)) return undefined;
    const earlier = readJobs(dir, id);
    const shards = shardCount(study, options, earlier);
    const queue = slurm.queued([...(earlier?.arrays ?? []), ...(earlier?.merge ? [earlier.merge] : [])]);
    const tasks = queue.filter((job) => job.id !== earlier?.merge);
    if (tasks.length > 0 && shards !== earlier!.shards) {
      throw new InputError(`${dir}: jobs for ${earlier!.shards} shards are still queued`);
    }

    const active = new Set(tasks.filter((job) => !job.isEnding).map((job) => job.index));
    const left = shardsOf(new JournalIndex(dir, id, study.plan.units).toRun(), shards);
    const [submitted, waiting] = [
      left.filter((shard) => !active.has(shard)),
      left.filter((shard) => active.has(shard)),
    ];
    const arrays = [...new Set(tasks.map((job) => job.id))];
    let merge = queue.find((job) => job.id === earlier?.merge && !job.isEnding)?.id;
    const save = (): void =>
      writeAtomically(jobsFile(dir), `${JSON.stringify({ study: id, shards, arrays, merge })}\n`);
    // Saving first also makes the folder for the logs, which Slurm will not do.
    save();
    if (submitted.length > 0) {
      arrays.push(slurm.submit(arrayScript(dir, submitted, shards, options)));
      if (merge) slurm.cancel(merge);
      merge = undefined;
      save();
    }
    merge ??= slurm.submit(merging, arrays);
    save();
    return { study: id, shards, arrays, merge, submitted, waiting };
  });
}

/** Returns once none of the jobs is in the queue. Progress is in runs. */
export async function waitForJobs(
  { plan }: Study,
  dir: string,
  jobs: Submission,
  onProgress: (done: number, total: number) => void,
): Promise<void> {
  const journal = new JournalIndex(dir, jobs.study, plan.units);
  const perUnit = plan.scenario.policies.length;
  // Slurm's controller is shared, so the longer the wait, the less often it is asked.
  for (
    let pauseMs = 500;
    slurm.queued([...jobs.arrays, jobs.merge!]).length > 0;
    pauseMs = Math.min(30_000, 1.1 * pauseMs)
  ) {
    try {
      journal.refresh();
    } catch (error) {
      // The merge job removes the journal.
      if (!(error instanceof InputError)) throw error;
    }
    onProgress((plan.units - journal.missing().length) * perUnit, plan.units * perUnit);
    await sleep(pauseMs);
  }
}
