// The commands of the next measurement, for Snakemake: keep the benchmarks, rerun one rule, and ask again.
import { existsSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { listed } from "../../base/errors.js";
import { measuredFiles } from "../../formats/measurements/paths.js";
import { shellCommand } from "../../formats/text/shell.js";
import { isFile } from "../../system/files.js";
import type { Pipeline } from "../pipeline.js";
import { copyCommand } from "./copy-command.js";
import { askAgain, asPath, firstFree, workingFolder, type Advised, type Pasted, type Request } from "./request.js";
import { flagWith, profileInUse, snakemakeWords, threadsLineNotes, usualFlagsNotes } from "./snakemake-command.js";
import type { UsedProfile } from "./snakemake-command.js";
import { advisedLists } from "./snakemake-values.js";

const LOGS = ".snakemake/log";
const KEPT_FOLDER = /^measured-\d+\//;

const BY_HAND = "Time the same jobs on that count, add the times to your measurements, and ask again.";
const WHY_TWICE = "It runs them twice, since the earlier times do not say which job they are of.";

/** How the measurements so far are kept, and read again together with the new one. */
interface Keeping {
  readonly copy?: string;
  readonly ask: string;
}

export function measureSnakemake(advised: Advised, request: Request, written?: UsedProfile): Pasted {
  const { pipeline, advice } = advised;
  if (!mayBeSnakemake(pipeline, request)) return { lines: [], notes: [BY_HAND] };
  const { rule } = advice.next!;
  const folder = workingFolder(pipeline);
  const inFolder = (command: string): string =>
    folder === "." ? command : `(cd ${shellCommand([asPath(folder)])} && ${command})`;
  const rerun = [rule, ...pipePartners(pipeline, rule)];
  const hasScaling = request.flags.some(([flag]) => flag === "--scaling");
  const counts = countsToTry(advised);
  const { copy, ask } = hasScaling ? keepFiles(request, folder, counts.length) : keepBenchmarks(pipeline, request);
  const profile = written ?? profileInUse(pipeline);
  const trials = counts.map((threads) => shellCommand(trialWords(advised, rerun, threads, profile)));
  const unquiet = profile?.values.quiet
    ? ["First take `quiet` out of the profile, since a quiet run logs no jobs."]
    : [];
  return {
    lines: [...(copy ? [inFolder(copy)] : []), ...trials.map(inFolder), ask],
    notes: [...unquiet, ...notesOn(advised, rerun), ...(counts.length > 1 ? [WHY_TWICE] : [])],
  };
}

/** A graph with the user's own tables may be of any program. Snakemake's benchmarks come in folders and patterns. */
function mayBeSnakemake({ setup, run }: Pipeline, { flags }: Request): boolean {
  const isSign = ([flag, value]: Request["flags"][number]): boolean =>
    flag === "--for" || (flag === "--scaling" && !isFile(value));
  return setup !== undefined || run !== undefined || flags.some(isSign);
}

/** A speedup needs the same job on two counts. Where the times so far are the rule's and no job's, that takes two runs. */
function countsToTry({ pipeline, advice }: Advised): number[] {
  const { rule, threads } = advice.next!;
  const hasOwnTimes = pipeline.jobs.some((job) => job.rule === rule && job.timings.length > 0);
  if (hasOwnTimes) return [threads];
  const { measuredOn } = advice.rules.find(({ name }) => name === rule)!;
  const known = measuredOn.findLast((count) => count <= advice.processors);
  return known === undefined ? [threads] : [known, threads];
}

/** The other rules whose jobs run together with this one's. Snakemake cannot stop in the middle of a pipe. */
function pipePartners({ jobs }: Pipeline, rule: string): string[] {
  const pipes = new Set(jobs.filter((job) => job.rule === rule).map(({ pipe }) => pipe));
  const joined = jobs.filter((job) => job.pipe !== undefined && pipes.has(job.pipe));
  return [...new Set(joined.flatMap((job) => (job.rule === undefined || job.rule === rule ? [] : [job.rule])))];
}

function trialWords(
  advised: Advised,
  rerun: readonly string[],
  threads: number,
  profile: UsedProfile | undefined,
): string[] {
  const ours = { ...advisedLists(advised), "set-threads": trialCounts(advised, rerun, threads) };
  const words = snakemakeWords(advised, ours, profile);
  return [...words, ...flagWith("--forcerun", rerun), ...flagWith("--until", rerun)];
}

function trialCounts(
  { pipeline, advice }: Advised,
  [rule, ...partners]: readonly string[],
  wanted: number,
): Map<string, number> {
  // An earlier pipe runs again if its output was temporary, and then it must fit too.
  const piped = new Set(pipeline.jobs.filter(({ pipe }) => pipe !== undefined).map((job) => job.rule));
  const counts = new Map(
    advice.rules.filter(({ name }) => piped.has(name)).map(({ name, threads }) => [name, threads]),
  );
  const threads = Math.max(1, Math.min(wanted, advice.processors - partners.length));
  counts.set(rule, threads);

  let free = advice.processors - threads;
  for (const [index, partner] of partners.entries()) {
    const partnersLeft = partners.length - index - 1;
    const count = Math.max(1, Math.min(counts.get(partner) ?? 1, free - partnersLeft));
    counts.set(partner, count);
    free -= count;
  }
  return counts;
}

/**
 * In a working folder the logs stay, and the reader looks for copies of the benchmarks that a run has overwritten.
 * The folder of copies is made even if it stays empty, since it tells the reader that the next run is only a trial.
 */
function keepBenchmarks({ setup }: Pipeline, request: Request): Keeping {
  if (setup?.keepBenchmarksIn === undefined) return { ask: askAgain(request) };
  const exists = (path: string): boolean => existsSync(resolve(setup.folder, path));
  const groups = Array.from(setup.benchmarks.values(), (paths) => paths.filter(exists));
  return { copy: copyCommand(groups, setup.keepBenchmarksIn, setup.folder), ask: askAgain(request) };
}

/**
 * Nothing says which of the user's files a run writes, so all that it could reach are copied, and read from the copy.
 * The new measurement is read through the run's log, which knows each job's threads and where its benchmark went.
 */
function keepFiles(request: Request, folder: string, trials: number): Keeping {
  const kept = `measured-${firstFree((number) => existsSync(join(folder, `measured-${number}`)))}`;
  const fromFolder = (path: string): string => relative(folder, path).replaceAll(sep, "/");
  const groups: string[][] = [];
  const flags = request.flags.map(([flag, value]) => {
    if (flag !== "--scaling" || !canBeOverwritten(fromFolder(value))) return [flag, value] as const;
    groups.push(measuredFiles(value).map(({ path }) => fromFolder(path)));
    return [flag, join(folder, kept, fromFolder(value))] as const;
  });
  const logs = `ls -t ${shellCommand([asPath(join(folder, LOGS))])}/*.log`;
  const newestLogs = Array.from({ length: trials }, (_, trial) => `--scaling "$(${logs} | sed -n ${trials - trial}p)"`);
  return {
    copy: groups.length > 0 ? copyCommand(groups, kept, folder) : undefined,
    ask: askAgain({ ...request, flags }, newestLogs),
  };
}

function canBeOverwritten(path: string): boolean {
  const isOutside = path.startsWith("../") || isAbsolute(path);
  return !isOutside && !KEPT_FOLDER.test(path) && !path.startsWith(LOGS);
}

function notesOn(advised: Advised, [rule, ...partners]: readonly string[]): string[] {
  const { pipeline, advice } = advised;
  const piped = partners.length > 0 ? ` and of ${listed(partners)}, which a pipe joins to it` : "";
  const notes = [
    // Snakemake removes a job's output before it runs, so a run that fails for want of a flag costs results.
    ...usualFlagsNotes(pipeline),
    `It reruns the jobs of ${listed([rule])}${piped}, and any earlier job whose output is gone. ` +
      "Your next full run then redoes the steps after them. The measurements so far are kept.",
  ];
  if (partners.length > 0 && pipeline.run && pipeline.setup?.benchmarks.has(rule) === false) {
    notes.push(
      "The log times only the whole pipe. So first give its rules a benchmark: line, and run it once as it is.",
    );
  }
  const { measuredOn } = advice.rules.find(({ name }) => name === rule)!;
  if (measuredOn.every((threads) => threads === 1)) {
    notes.push("The rule's command must use {threads}.");
    notes.push(...threadsLineNotes(advised, [rule]));
  }
  return notes;
}
