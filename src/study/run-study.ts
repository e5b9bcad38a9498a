import { availableParallelism } from "node:os";
import { CheckError, plural, type Warn } from "../base/errors.js";
import { asNumber } from "../base/fields.js";
import { processWarning } from "../base/warning.js";
import { countRuns, planStudy, type Plan } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { formatRanges, shardsOf, type Shard } from "../scenario/shards.js";
import { assemble } from "../store/assemble.js";
import type { Renewal } from "../store/claim.js";
import { removeJournal } from "../store/folder.js";
import { JournalIndex } from "../store/journal-index.js";
import { withLock } from "../store/lock.js";
import { createManifest, currentManifest, fingerprint } from "../store/manifest.js";
import { convertJournals } from "../store/old-formats.js";
import { Failures, type Failure } from "../store/records.js";
import { isOpen, stageOf } from "../store/state.js";
import { storedFailures } from "../store/stored-study.js";
import { readSummary, type SummaryRow } from "../store/summary.js";
import { countOwnRuns, gather } from "./gather.js";
import { prepareStudy } from "./locate.js";
import { checkRequest, takeFolder } from "./take-folder.js";

export interface StudyOptions {
  /** The study's folder. Default: results/ for the default study, and results/<name> for any other. */
  readonly out?: string;
  /** Worker threads. Default: one for each core. */
  readonly jobs?: number;
  /** Run stale rows again and remove dropped ones, rather than refuse. */
  readonly update?: boolean;
  /** The same, but only where a new version of Allot is the cause. */
  readonly upgrade?: boolean;
  /** Discard what the folder holds and begin afresh. */
  readonly force?: boolean;
  /** Run the rows of these policies again, and keep the rest. */
  readonly rerun?: string | readonly string[];
  /** What the paths in a scenario object are relative to. Default: the working directory. */
  readonly baseDir?: string;
  /** Counts runs, including those of earlier attempts. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

export interface StudyResult {
  readonly out: string;
  /** Rows in runs.csv. */
  readonly runs: number;
  /** How many of them were kept from an earlier attempt, or from before the study grew. */
  readonly reused: number;
  readonly summary: SummaryRow[];
  readonly failed: number;
  /** The first few of each policy. All are in runs.csv. */
  readonly failures: Failure[];
}

/** Runs a scenario, given as an object or a path, into a folder. An interrupted study goes on where it stopped. */
export async function runStudy(scenario?: string | object, options: StudyOptions = {}): Promise<StudyResult> {
  const study = await prepareStudy(scenario, { baseDir: options.baseDir, warn: options.onWarning ?? processWarning });
  return runPrepared(study, options);
}

export function renewalOf({ force, update, upgrade }: StudyOptions): Renewal {
  return force ? "force" : update ? "update" : upgrade ? "upgrade" : "none";
}

/** For a shard, the counts are the shard's own and the summary is empty. */
export async function runPrepared(study: Study, options: StudyOptions, shard?: Shard): Promise<StudyResult> {
  const { plan } = study;
  const { out = study.defaultOut, onProgress, onWarning = processWarning } = options;
  const jobs = asNumber(options.jobs ?? availableParallelism(), "jobs", { min: 1, max: 1024, integer: true });
  const request = { renewal: renewalOf(options), rerun: [options.rerun ?? []].flat(), shard, jobs };
  const runs = countOwnRuns(plan, shard);
  checkRequest(out, study, request);
  return withLock(out, fingerprint(createManifest(study, out)), shard ?? "whole", async () => {
    await takeFolder(out, study, request, onWarning);
    if (stageOf(out) === "finished") {
      return shard ? shardResult(out, runs, runs, new Failures()) : finishedResult(out, plan, runs);
    }
    const journal = new JournalIndex(out, plan);
    const { reused, failures } = await gather(out, study, journal, { shard, jobs, onProgress, warn: onWarning });
    if (shard) return shardResult(out, runs, reused, failures);
    journal.refresh();
    return studyResult(out, plan, reused, finish(out, plan, journal, onWarning));
  });
}

/** Finishes a study whose shards wrote into `dir`. It needs neither their input files nor their build of Allot. */
export function mergeStudy(dir: string, warn: Warn): Promise<StudyResult> {
  const manifest = currentManifest(dir);
  const plan = planStudy(manifest);
  return withLock(dir, fingerprint(manifest), "whole", async () => {
    if (!isOpen(stageOf(dir))) {
      return studyResult(dir, plan, 0, manifest.failed === 0 ? new Failures() : storedFailures(dir));
    }
    convertJournals(dir, plan);
    return studyResult(dir, plan, 0, finish(dir, plan, new JournalIndex(dir, plan), warn));
  });
}

function finish(dir: string, plan: Plan, journal: JournalIndex, warn: Warn): Failures {
  const missing = journal.missing();
  if (missing.runs === 0) return assemble(dir, plan, journal, warn);
  const count = journal.shardCount;
  const shards = count ? shardsOf(missing.units, count) : [];
  const named =
    shards.length <= 20 ? shards.map((index) => `${index}/${count}`).join(", ") : `${formatRanges(shards)} of ${count}`;
  throw new CheckError(
    `${dir}: the study lacks ${plural(missing.runs, "run")}${count ? `; missing or unfinished shards: ${named}` : ""}`,
  );
}

/** A kill may have come between the results and the removal of their journal. */
function finishedResult(out: string, plan: Plan, reused: number): StudyResult {
  removeJournal(out, { keepNext: false });
  return studyResult(out, plan, reused, new Failures());
}

function shardResult(out: string, runs: number, reused: number, failures: Failures): StudyResult {
  return { out, runs, reused, summary: [], failed: failures.count, failures: failures.examples };
}

function studyResult(out: string, plan: Plan, reused: number, failures: Failures): StudyResult {
  return { ...shardResult(out, countRuns(plan), reused, failures), summary: readSummary(out, plan) };
}
