// The runs that a working folder has logs of.
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { sum } from "../../../base/arrays.js";
import { InputError, type Warn } from "../../../base/errors.js";
import { withText } from "../../../formats/read-file.js";
import { lengthOf, nameOfJob, type SnakemakeLog } from "../../../formats/snakemake-log/log.js";
import { parseSnakemakeLog } from "../../../formats/snakemake-log/parse.js";
import { isFile, onFile } from "../../../system/files.js";
import { mostAtOnce } from "../../machine.js";
import { snakefileIn } from "./snakefile.js";

export const OWN_FOLDER = ".snakemake";
export const LOGS = join(OWN_FOLDER, "log");

/** The jobs of a run with --touch take no longer than this on average, in seconds. */
const MOST_FOR_A_TOUCH = 2;
const REAL_WORK_IS_LONGER_BY = 10;

export interface Run extends SnakemakeLog {
  readonly file: string;
}

/** The working folder that a path stands for: itself, or the one around .snakemake, its log folder or a log. */
export function workingFolderOf(path: string): string | undefined {
  if (isFile(path)) {
    const isInLogs = basename(dirname(resolve(path))) === "log" && path.endsWith(".log");
    return (isInLogs ? aroundOwnFolder(join(path, "..", "..")) : undefined) ?? besideLog(path);
  }
  if (!existsSync(path)) return undefined;
  if (existsSync(join(path, OWN_FOLDER)) || snakefileIn(path)) return path;
  return aroundOwnFolder(path) ?? (basename(resolve(path)) === "log" ? aroundOwnFolder(join(path, "..")) : undefined);
}

function aroundOwnFolder(path: string): string | undefined {
  return basename(resolve(path)) === OWN_FOLDER ? join(path, "..") : undefined;
}

/** For a log that was copied out of its place. */
function besideLog(path: string): string | undefined {
  return path.endsWith(".snakemake.log") ? dirname(path) : undefined;
}

/** Oldest first: a log is named after the time of its start. */
export function logsIn(folder: string): string[] {
  const logs = join(folder, LOGS);
  const names = existsSync(logs) ? onFile(logs, () => readdirSync(logs)) : [];
  const files = names.filter((name) => name.endsWith(".log")).map((name) => join(logs, name));
  return files.filter(isFile).sort();
}

export function readRun(file: string, warn: Warn): Run {
  return { file, ...withText(file, undefined, warn, parseSnakemakeLog) };
}

/** A log that cannot be read is passed over. */
export function readRuns(files: readonly string[], warn: Warn): Run[] {
  return files.flatMap((file) => {
    try {
      // Dry runs leave empty logs, which are no fault.
      return isEmpty(file) ? { file, ...parseSnakemakeLog("") } : readRun(file, () => {});
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${error.message}; this log is passed over`);
      return [];
    }
  });
}

function isEmpty(file: string): boolean {
  return onFile(file, () => statSync(file).size === 0);
}

/** Leaves out the runs that did no work, as under --touch: another run took far longer over the same jobs. */
export function withoutIdleRuns(runs: readonly Run[]): readonly Run[] {
  const timeOf = ({ jobs }: Run): number => sum(jobs.map(lengthOf));
  const isQuick = (run: Run): boolean => run.jobs.length > 0 && timeOf(run) <= MOST_FOR_A_TOUCH * run.jobs.length;
  if (!runs.some(isQuick)) return runs;
  const longest = new Map<string, number>();
  for (const job of runs.flatMap(({ jobs }) => jobs)) {
    const name = nameOfJob(job);
    longest.set(name, Math.max(lengthOf(job), longest.get(name) ?? 0));
  }
  const isIdle = (run: Run): boolean => {
    const elsewhere = sum(run.jobs.map((job) => longest.get(nameOfJob(job))!));
    return elsewhere > REAL_WORK_IS_LONGER_BY * Math.max(timeOf(run), run.jobs.length);
  };
  return runs.filter((run) => !(isQuick(run) && isIdle(run)));
}

/** A job's end is logged before its cores go to the next, so the times show this even in whole seconds. */
export function threadsAtOnce({ jobs }: Run): number {
  const starts = jobs.map(({ span }) => span.started);
  const ends = jobs.map(({ span }) => span.ended);
  const threads = jobs.map((job) => job.threads ?? 1);
  return mostAtOnce(starts, ends, threads);
}

/** Snakemake has been seen to count a job as one core, whatever its threads. */
export function keptToItsCores(run: Run): boolean {
  const { cores, isOnCluster } = run.header;
  return cores === undefined || isOnCluster === true || threadsAtOnce(run) <= cores;
}

/** The file of a run that a user would know it by. */
export function nameOfRun({ file }: Run): string {
  return basename(file);
}
