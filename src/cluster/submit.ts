import { InputError } from "../base/errors.js";
import { countRuns } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { shardsOf } from "../scenario/shards.js";
import { readJobs, writeJobs, type Jobs } from "../store/jobs.js";
import { JournalIndex } from "../store/journal-index.js";
import { Store } from "../store/store.js";
import { chooseRows } from "../study/choose-rows.js";
import type { Request } from "../study/request.js";
import { cancel, checkInstalled, largestArrayIndex, queued, submit, USUAL_LARGEST_INDEX } from "./client.js";
import { arrayJobs, mergeJob, type SlurmOptions } from "./scripts.js";

const DEFAULT_SHARDS = 16;

export interface Submission extends Jobs {
  /** The shards handed to Slurm this time, and those that it had already. */
  readonly submitted: number[];
  readonly waiting: number[];
  readonly reused: number;
}

function shardCount({ plan }: Study, options: SlurmOptions, earlier?: Jobs): number {
  return Math.min(plan.units, options.shards ?? earlier?.shards ?? DEFAULT_SHARDS);
}

/** The arrays' scripts, for the shards that have work in the journal's eyes. Nothing is written or submitted. */
export function previewScript(study: Study, dir: string, options: SlurmOptions): string {
  const count = shardCount(study, options, readJobs(dir));
  const left = shardsOf(new JournalIndex(dir, study.plan).unitsToRun(), count);
  const jobs = arrayJobs(dir, left.length > 0 ? left : [1], count, USUAL_LARGEST_INDEX, options);
  return jobs.map(({ script }) => script).join("\n");
}

/** Submits the shards that are neither done nor queued, and a merge after them. Undefined if the study is finished. */
export function submitStudy(study: Study, options: SlurmOptions, request: Request): Promise<Submission | undefined> {
  const dir = request.out;
  // Bad options are refused before the folder is touched.
  const merging = mergeJob(dir, options);
  arrayJobs(dir, [1], 1, 1, options);
  checkInstalled();
  const scope = request.renewal === "force" ? "whole" : "submit";
  return Store.open(dir, study, { renewal: request.renewal, scope }, async (store) => {
    const id = store.fingerprint;
    const earlier = readJobs(dir);
    const shards = shardCount(study, options, earlier);
    const queue = queued([...(earlier?.arrays ?? []), ...(earlier?.merge ? [earlier.merge] : [])]);
    const tasks = queue.filter((job) => job.id !== earlier?.merge);
    if (tasks.some(({ isEnding }) => !isEnding) && (shards !== earlier!.shards || id !== earlier!.study)) {
      const what = id === earlier!.study ? `${earlier!.shards} shards` : "the study as it was";
      throw new InputError(`${dir}: jobs for ${what} are still queued; wait, or scancel ${earlier!.arrays.join(" ")}`);
    }
    const work = await chooseRows(store, request);
    if (store.isFinished) return undefined;

    const offsets = { ...earlier?.offsets };
    const active = new Set(tasks.filter((job) => !job.isEnding).map((job) => job.index + (offsets[job.id] ?? 0)));
    const left = shardsOf(work.units, shards);
    const submitted = left.filter((shard) => !active.has(shard));
    const waiting = left.filter((shard) => active.has(shard));
    const arrays = [...new Set(tasks.map((job) => job.id))];
    let merge = queue.find((job) => job.id === earlier?.merge && !job.isEnding)?.id;
    const save = (): void => writeJobs(dir, { study: id, shards, arrays, offsets, merge });
    save();
    for (const job of arrayJobs(dir, submitted, shards, largestArrayIndex(), options)) {
      // A throttle holds within one array, so the arrays then take turns.
      arrays.push(submit(job, options.throttle ? arrays.slice(-1) : []));
      offsets[arrays.at(-1)!] = job.offset;
      if (merge) cancel(merge);
      merge = undefined;
      save();
    }
    merge ??= submit(merging, arrays);
    save();
    return {
      study: id,
      shards,
      arrays,
      merge,
      submitted,
      waiting,
      reused: countRuns(study.plan) - store.countMissing(),
    };
  });
}
