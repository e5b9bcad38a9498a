// The threads that a job asks for. The log shows what it got, which Snakemake cuts down to --cores.
import { groupBy } from "../../../base/arrays.js";
import type { LoggedJob } from "../../../formats/snakemake-log/log.js";
import type { SnakemakeSetup } from "../../pipeline.js";
import { pairsOf } from "./setup.js";
import type { Snakefile } from "./snakefile.js";

export class AskedThreads {
  private readonly set: ReadonlyMap<string, string>;
  private readonly cores: number;
  /** By rule: its last job in the user's later runs. */
  private readonly latest = new Map<string | undefined, LoggedJob>();

  /** `later` are the jobs of the user's own runs after the one that the advice rests on. */
  constructor(
    private readonly snakefile: Snakefile,
    setup: SnakemakeSetup,
    private readonly most = Infinity,
    later: readonly LoggedJob[] = [],
  ) {
    for (const job of later) this.latest.set(job.rule, job);
    this.set = pairsOf(setup.setThreads);
    this.cores = setup.cores ?? Infinity;
  }

  /** What the job would get on a larger machine, as far as that is known. */
  of(job: LoggedJob): number | undefined {
    if (job.threads === undefined || this.isStatedInUse(job)) return this.statedFor(job);
    return job.threads === this.cores ? Math.max(job.threads, this.statedFor(job) ?? 0) : job.threads;
  }

  /** For a job whose message hides them: what it will have got. */
  gotBy(job: LoggedJob): number | undefined {
    const stated = this.statedFor(job);
    return job.threads ?? (stated && Math.min(stated, this.cores));
  }

  /** It got all the cores, and nothing says how many it asked for. */
  mayAskForMore(job: LoggedJob): boolean {
    return job.threads === this.cores && !job.isRemote && this.statedFor(job) === undefined;
  }

  /** As words of --set-threads: the counts that ran in place of the stated ones, as when that flag was given. */
  overridesIn(jobs: readonly LoggedJob[]): string[] {
    return [...groupBy(jobs, ({ rule }) => rule ?? "")].flatMap(([rule, [first, ...others]]) => {
      const stated = this.statedFor(first);
      const count = first.threads;
      if (this.isStatedInUse(first)) return [];
      if (stated === undefined || count === undefined || count === Math.min(stated, this.cores)) return [];
      return others.every(({ threads }) => threads === count) ? [`${rule}=${count}`] : [];
    });
  }

  /** A later run had the count that is stated now, so any other count is a thing of the past. */
  private isStatedInUse(job: LoggedJob): boolean {
    const count = this.latest.get(job.rule)?.threads;
    return count !== undefined && count === this.statedFor(job);
  }

  private statedFor({ rule = "" }: LoggedJob): number | undefined {
    const scanned = this.snakefile.rules.get(rule)?.threads;
    const stated = Number(this.set.get(rule) ?? (scanned === "absent" ? 1 : scanned));
    return Number.isInteger(stated) && stated > 0 ? Math.min(stated, this.most) : undefined;
  }
}
