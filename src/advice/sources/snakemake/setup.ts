// How the user runs Snakemake, from the logs and the profiles.
import { groupBy } from "../../../base/arrays.js";
import type { Warn } from "../../../base/errors.js";
import { amountsOf } from "../../../formats/snakemake-log/fields.js";
import type { LoggedJob } from "../../../formats/snakemake-log/log.js";
import { byResource, type ByResource } from "../../../model/json/stated-limits.js";
import type { SnakemakeSetup } from "../../pipeline.js";
import { entriesOf, wordsOf } from "../../settings/profile-values.js";
import { keepingFolderOf } from "./benchmarks.js";
import { valuesOf, wordsOfCommand } from "./command.js";
import { jobsFlagOf, onJobsLimit } from "./jobs-flag.js";
import { profilesIn } from "./profiles.js";
import type { Run } from "./runs.js";

/** Jobs state these for a cluster's sake, and they limit nothing unless the user says so. */
const BOOKKEEPING =
  /^((run|wall)?time(_\w+)?|disk_\w+|nodes|n?tasks\w*|cpus\w*|cores|threads|mem\w*_per_cpu|slurm_\w+)$/;

export interface UsersSetup {
  readonly setup: SnakemakeSetup;
  readonly limits?: ByResource<number>;
  readonly mostThreads?: number;
  readonly mostAtOnce?: number;
  /** The profile or the command gives every rule some resources. */
  readonly hasDefaultResources: boolean;
  readonly unseen: readonly string[];
}

/** `run` is the one that shows the user's ways, and `jobs` are those whose benchmarks a new run would overwrite. */
export function setupOf(
  folder: string,
  runs: readonly Run[],
  run: Run | undefined,
  jobs: readonly LoggedJob[],
  warn: Warn,
): UsersSetup {
  const version = runs.findLast(({ header }) => header.version !== undefined)?.header.version;
  const command = wordsOfCommand(run?.header.command);
  const isOnCluster = run && run.header.isOnCluster === true;
  const { profile, values, doubt } = profilesIn(folder, { version, command, isOnCluster }, warn);
  const listOf = (key: string): string[] => {
    const given = valuesOf(command, `--${key}`);
    return given.length > 0 ? given : wordsOf(entriesOf(values[key]));
  };
  // A limit holds if any of these has it, since to lose one does more harm than to keep one.
  const newest = runs.findLast(hasRun);
  const resources = new Map([
    ...(newest?.header.resources ?? []),
    ...pairsOf(listOf("resources")),
    ...(run?.header.resources ?? []),
  ]);
  const loggedCores = runs.map(({ header }) => header.cores);
  const isLocal = !isOnCluster && !profile?.isForCluster;
  const { meansCores, mostAtOnce } = isLocal ? jobsFlagOf({ version, command, profile: values, loggedCores }) : {};
  const setup: SnakemakeSetup = {
    folder,
    version,
    profile,
    cores: run?.header.cores ?? (Number(values.cores) || undefined),
    jobsMeanCores: meansCores,
    resources: wordsOf(resources),
    setThreads: listOf("set-threads"),
    setResources: listOf("set-resources"),
    command,
    benchmarks: benchmarksByRule(jobs),
    keepBenchmarksIn: runs.length > 0 ? keepingFolderOf(runs[runs.length - 1]) : undefined,
  };
  const mostThreads = Number(valuesOf(command, "--max-threads")[0] ?? values["max-threads"]) || undefined;
  const hasDefaultResources =
    Object.hasOwn(values, "default-resources") || command?.includes("--default-resources") === true;
  const unseen = [...(doubt === undefined ? [] : [doubt]), ...(mostAtOnce ? [onJobsLimit(mostAtOnce)] : [])];
  return { setup, limits: limitsOf(resources), mostThreads, mostAtOnce, hasDefaultResources, unseen };
}

/** It set out to run jobs, even if it lists none. */
export function hasRun({ header, jobs }: Run): boolean {
  return header.cores !== undefined || header.isOnCluster === true || jobs.length > 0;
}

/** From words such as `gpu=1`. */
export function pairsOf(words: readonly string[]): Map<string, string> {
  return new Map(Array.from(entriesOf(words), ([name, value]) => [name, String(value)]));
}

export function limitsOf(resources: ReadonlyMap<string, string>): ByResource<number> | undefined {
  return byResource(amountsOf(resources));
}

export function demandsOf(resources: ReadonlyMap<string, string>, limits: UsersSetup["limits"]): UsersSetup["limits"] {
  const counts = (name: string): boolean => !BOOKKEEPING.test(name) || Object.hasOwn(limits ?? {}, name);
  return byResource([...amountsOf(resources)].filter(([name, amount]) => amount > 0 && counts(name)));
}

function benchmarksByRule(jobs: readonly LoggedJob[]): Map<string, string[]> {
  const measured = jobs.filter(({ benchmark }) => benchmark !== undefined);
  const byRule = groupBy(measured, ({ rule }) => rule!);
  return new Map(Array.from(byRule, ([rule, own]) => [rule, [...new Set(own.map(({ benchmark }) => benchmark!))]]));
}
