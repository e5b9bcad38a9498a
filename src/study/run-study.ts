import { availableParallelism } from "node:os";
import { join } from "node:path";
import { CheckError, InputError, plural, processWarning, type Warn } from "../model/errors.js";
import { asNumber } from "../model/fields.js";
import { planStudy, type Plan } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { formatRanges, shardOf, shardsOf, type Shard } from "../scenario/shards.js";
import { assemble, Failures } from "../store/assemble.js";
import { claimFolder, isFinished, manifestFor, SUMMARY } from "../store/folder.js";
import { JournalIndex, JournalWriter } from "../store/journal.js";
import { withLock } from "../store/lock.js";
import { differences, fingerprint, readManifest, thisProgram } from "../store/manifest.js";
import type { Failure } from "../store/rows.js";
import { readSummary, type SummaryRow } from "../store/summary.js";
import { prepareStudy } from "./locate.js";
import { runUnits } from "./pool.js";

export interface StudyOptions {
  /** The study's folder. Default: results/ for the default study, and results/<name> for any other. */
  readonly out?: string;
  /** Worker threads. Default: one for each core. */
  readonly jobs?: number;
  /** Discard what the folder holds and begin afresh. */
  readonly force?: boolean;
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
  /** How many of them were found done by an earlier attempt. */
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

/** For a shard, the counts are the shard's own and the summary is empty. */
export async function runPrepared(study: Study, options: StudyOptions, shard?: Shard): Promise<StudyResult> {
  const { plan, baseDir } = study;
  const { out = study.defaultOut, force = false, onProgress, onWarning = processWarning } = options;
  const jobs = asNumber(options.jobs ?? availableParallelism(), "jobs", { min: 1, max: 1024, integer: true });
  const manifest = manifestFor(out, study);
  const id = fingerprint(manifest);
  const isMine = (unit: number): boolean => !shard || shardOf(unit, shard.count) === shard.index;
  const perUnit = plan.scenario.policies.length;
  let runs = 0;
  for (let unit = 0; unit < plan.units; unit++) if (isMine(unit)) runs += perUnit;

  return withLock(out, id, shard ?? "whole", async () => {
    claimFolder(out, manifest, { replace: force, restart: force && !shard });
    if (isFinished(out)) {
      return shard ? shardResult(out, runs, runs, new Failures()) : studyResult(out, plan, runs, new Failures());
    }

    const journal = new JournalIndex(out, id, plan.units);
    const units = journal.toRun().filter(isMine);
    const reused = runs - units.length * perUnit;
    const [failures, warned, writer] = [new Failures(), new Set<string>(), new JournalWriter(out, id, shard)];
    let done = reused;
    onProgress?.(done, runs);
    await runUnits({ plan, baseDir, fingerprint: id }, units, jobs, (batch) => {
      writer.append(batch.lines);
      failures.add(batch.failures);
      for (const [topic, message] of batch.warnings) if (warned.size < warned.add(topic).size) onWarning(message);
      onProgress?.((done += batch.done * perUnit), runs);
    }).finally(() => writer.close());

    if (shard) return shardResult(out, runs, reused, failures);
    journal.refresh();
    return studyResult(out, plan, reused, finish(out, plan, journal));
  });
}

/** Finishes a study whose shards wrote into `dir`. It needs none of the input files. */
export function mergeStudy(dir: string): Promise<StudyResult> {
  const manifest = readManifest(dir);
  const plan = planStudy(manifest);
  const id = fingerprint(manifest);
  return withLock(dir, id, "whole", () => {
    if (isFinished(dir)) return studyResult(dir, plan, 0, new Failures());
    if (differences(manifest, { ...manifest, program: thisProgram() }).length > 0) {
      const { version, build } = manifest.program;
      throw new InputError(
        `${dir}: the shards were run by another version of the program (${version}, build ${build}); merge with that one`,
      );
    }
    return studyResult(dir, plan, 0, finish(dir, plan, new JournalIndex(dir, id, plan.units)));
  });
}

function finish(dir: string, plan: Plan, journal: JournalIndex): Failures {
  const missing = journal.missing();
  if (missing.length === 0) return assemble(dir, plan, journal);
  const count = journal.shardCount;
  const shards = count ? shardsOf(missing, count) : [];
  const named =
    shards.length <= 20 ? shards.map((index) => `${index}/${count}`).join(", ") : `${formatRanges(shards)} of ${count}`;
  const runs = plural(missing.length * plan.scenario.policies.length, "run");
  throw new CheckError(`${dir}: the study lacks ${runs}${count ? `; missing or unfinished shards: ${named}` : ""}`);
}

function shardResult(out: string, runs: number, reused: number, failures: Failures): StudyResult {
  return { out, runs, reused, summary: [], failed: failures.count, failures: failures.examples };
}

function studyResult(out: string, plan: Plan, reused: number, failures: Failures): StudyResult {
  const runs = plan.units * plan.scenario.policies.length;
  return { ...shardResult(out, runs, reused, failures), summary: readSummary(join(out, SUMMARY), plan.columns) };
}
