// The five steps of a study: resolve the scenario, open the store, choose the rows, run them, write the results.
import type { Warn } from "../base/errors.js";
import type { Study } from "../scenario/prepare.js";
import type { Shard } from "../scenario/shards.js";
import type { Failure } from "../store/records.js";
import { mergeShards, type Results } from "../store/results.js";
import { Store } from "../store/store.js";
import type { SummaryRow } from "../store/summary.js";
import { chooseRows } from "./choose-rows.js";
import { checkGivenObjects } from "./given-objects.js";
import { requestOf, type StudyOptions } from "./request.js";
import { runRows } from "./run-rows.js";

/** What a study has come to. */
export interface StudyResult {
  /** The study's folder. */
  readonly out: string;
  /** Rows in runs.csv. */
  readonly runs: number;
  /** How many of them were kept from an earlier attempt, or from before the study grew. */
  readonly reused: number;
  /** The rows of summary.csv. */
  readonly summary: SummaryRow[];
  /** How many runs failed or timed out. */
  readonly failed: number;
  /** The first few of each policy. All are in runs.csv. */
  readonly failures: Failure[];
}

/** The steps after the first, which is prepareStudy(). For a shard, the counts are the shard's own and the summary is empty. */
export async function runPrepared(study: Study, options: StudyOptions, shard?: Shard): Promise<StudyResult> {
  const request = requestOf(study, options, shard);
  checkGivenObjects(study, request.warn);
  return Store.open(request.out, study, request, async (store) => {
    const work = await chooseRows(store, request);
    const { runs, reused, failures } = await runRows(store, work, request);
    // The results of shards are written when they are merged.
    const results = shard ? { runs, failures, summary: [] } : store.writeResults(request.warn);
    return studyResult(request.out, reused, results);
  });
}

/** Finishes a study whose shards wrote into `dir`. */
export async function mergeStudy(dir: string, warn: Warn): Promise<StudyResult> {
  return studyResult(dir, 0, await mergeShards(dir, warn));
}

function studyResult(out: string, reused: number, { runs, summary, failures }: Results): StudyResult {
  return { out, runs, reused, summary, failed: failures.count, failures: failures.examples };
}
