// A pipeline as it was measured. Folders and files are both read into this, and all advice is made from it.
import type { Span } from "../formats/measurements/measurement.js";
import type { Graph } from "../model/graph.js";
import type { ByResource } from "../model/json/stated-limits.js";
import type { Law } from "../model/speedup/laws.js";

export const ENGINES = ["snakemake", "nextflow"] as const;

/** A workflow engine that advise() can model. */
export type Engine = (typeof ENGINES)[number];

export interface Pipeline {
  readonly engine: Engine;
  readonly graph: Graph;
  /** One for each task of the graph. */
  readonly jobs: readonly PipelineJob[];
  /** By rule: the timings of jobs that are not in the graph, a list for each job. They still show the rule's speedup. */
  readonly otherTimings?: ReadonlyMap<string, readonly (readonly Timing[])[]>;
  /** By rule, where anything is known beyond its jobs. */
  readonly rules?: ReadonlyMap<string, RuleFacts>;
  /** The user's own global limits, such as `gpu`. That of `memory` is in MiB. */
  readonly limits?: ByResource<number>;
  /** No job may get more threads, as under nf-core's max_cpus, which a setting of ours would override. */
  readonly mostThreads?: number;
  /** No more jobs run at once, as under Snakemake's --jobs. */
  readonly mostAtOnce?: number;
  /** Absent where the measurements do not say when the jobs ran. */
  readonly run?: RecordedRun;
  /** How the user runs Snakemake, where its working folder is at hand. */
  readonly setup?: SnakemakeSetup;
  /** What this pipeline has that the model cannot see, such as checkpoints: whole sentences, for the answer. */
  readonly unseen: readonly string[];
}

export interface PipelineJob {
  readonly id: string;
  /** Absent for a node that stands for no work, such as a channel. */
  readonly rule?: string;
  /** This very job's, with that of the recorded run first. Without any, it is taken as typical of its rule. */
  readonly timings: readonly Timing[];
  /** The count of threads that it gets today, if that is known. */
  readonly threads?: number;
  /** What it declares, and the engine counts against the limit of the same name. That of `memory` is in MiB. */
  readonly demands?: ByResource<number>;
  /** Jobs with the same number are joined by pipes, and run together. */
  readonly pipe?: number;
  /** Absent if it was no part of the recorded run, as when its result was cached. */
  readonly span?: Span;
}

/** One execution of a job that succeeded. Times are in seconds. */
export interface Timing {
  /** Absent where nothing says. */
  readonly threads?: number;
  /** The wall time of its command. */
  readonly time: number;
  /** The time for which it held its cores beyond that, as when a container starts. Threads do not shorten it. */
  readonly overhead?: number;
  readonly cpu?: number;
  /** The sampled peak, in MiB. It is no demand. */
  readonly peakMemory?: number;
  /** From a file that gives a law in place of measurements. */
  readonly law?: Law;
}

export interface RuleFacts {
  /** The name that the engine's settings need, where the rule goes by a shorter one. */
  readonly fullName?: string;
  /** No more of its jobs run at once, as under Nextflow's maxForks. */
  readonly mostAtOnce?: number;
  /** More threads than this would not reach its program, though fewer may do. */
  readonly mostThreads?: number;
  /** Why its threads must be left alone, to follow "left as it is:". For example, "its command does not use {threads}". */
  readonly fixedBecause?: string;
  /** It runs no command, like Snakemake's `all`, so it lacks no measurement. */
  readonly isTarget?: boolean;
}

/** The run that the jobs' spans belong to. */
export interface RecordedRun {
  /** The file that it was read from. */
  readonly file: string;
  /** A sentence on why it was chosen among several, or on how it failed or was resumed. */
  readonly remark?: string;
  /** The words of the command that started it, where the file records it. */
  readonly command?: readonly string[];
  /** The cores that it was given. Where the file does not say, the spans show how many it used at once. */
  readonly cores?: number;
  /** The global limits that it ran under, where the file states them or its cached jobs show them. */
  readonly limits?: ByResource<number>;
  /** Its jobs went to a cluster or a cloud, and not to one machine. */
  readonly isOnCluster?: boolean;
}

/** What a working folder shows of how Snakemake is run. A flag replaces a profile's whole value, so it must repeat these. */
export interface SnakemakeSetup {
  /** The working folder. Every other path here is relative to it, or absolute. */
  readonly folder: string;
  /** Snakemake's major version, if the log shows it. Versions 6 and 7, whose logs look alike, both count as 7. */
  readonly version?: number;
  /** The profile that the values below were read from. */
  readonly profile?: SnakemakeProfile;
  /** The cores of the recorded run, or else of the profile. */
  readonly cores?: number;
  /** The profile gives the cores as `jobs`. To add `cores` would turn that into a limit on jobs. */
  readonly jobsMeanCores?: boolean;
  /** The words of --resources, such as `gpu=1`, from the log or else the profile. */
  readonly resources: readonly string[];
  /** The words of --set-threads, such as `align=8`, from the command or else the profile. */
  readonly setThreads: readonly string[];
  /** The words of --set-resources, such as `align:mem_mb=4000`, from the same. */
  readonly setResources: readonly string[];
  /** The words after `snakemake` in the recorded run's command. Only late releases of version 9 log it. */
  readonly command?: readonly string[];
  /** By rule: the benchmark files that its jobs write, as the logs name them. */
  readonly benchmarks: ReadonlyMap<string, readonly string[]>;
  /** A run overwrites benchmarks. Copies that are first made in this folder, each under its own path, are still read. */
  readonly keepBenchmarksIn?: string;
}

export interface SnakemakeProfile {
  /** Its folder, as --profile takes it. */
  readonly folder: string;
  readonly file: string;
  /** Snakemake reads it without being told to, as it does `profiles/default` since 7.29. */
  readonly isDefault: boolean;
  /** It sends the jobs to a cluster or a cloud. */
  readonly isForCluster: boolean;
}
