// A study's folder, as a run sees it: the one door through which rows are kept, added and written out.
import { basename } from "node:path";
import type { Warn } from "../base/errors.js";
import type { Cause } from "../scenario/changes.js";
import { unitAt } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { isInShard, unitsOfShard, type Shard } from "../scenario/shards.js";
import { claimFolder, inspectFolder, refuseStale, type Renewal } from "./claim.js";
import { journalNames, writeDiscard, type Discard } from "./discards.js";
import { removeJournal } from "./folder.js";
import { JournalIndex } from "./journal-index.js";
import { unitKey } from "./journal-line.js";
import { JournalWriter } from "./journal.js";
import { isStudy } from "./layout.js";
import { withLock, type Scope } from "./lock.js";
import { createManifest, fingerprint } from "./manifest.js";
import { Failures, type RunRecord } from "./records.js";
import { visitStoredRuns } from "./reopen.js";
import { finishStudy, resultsIn, type Results } from "./results.js";
import { stageOf } from "./state.js";

/** What a process may do in the folder. */
export interface Access {
  readonly renewal: Renewal;
  readonly shard?: Shard;
  /** Of its lock. Default: the shard, or else the whole study. */
  readonly scope?: Scope;
}

/** Runs to be made. */
export interface Work {
  readonly units: readonly number[];
  policiesOf(unit: number): number[];
}

/** One shard must not discard the rows of the others. */
function renewalIn(dir: string, { renewal, shard }: Access): Renewal {
  return shard && renewal === "force" && isStudy(dir) ? "update" : renewal;
}

export class Store {
  /** Once the folder is claimed, unless the study is finished. */
  private journal: JournalIndex | undefined;

  private constructor(
    private readonly dir: string,
    readonly study: Study,
    /** Equal for two runs of the very same study. */
    readonly fingerprint: string,
    private readonly renewal: Renewal,
    private readonly shard: Shard | undefined,
  ) {}

  /** Holds a lock while `use` runs. Throws, and touches nothing, if the study may not go into the folder. */
  static open<T>(dir: string, study: Study, access: Access, use: (store: Store) => Promise<T>): Promise<T> {
    inspectFolder(dir, study, renewalIn(dir, access));
    const id = fingerprint(createManifest(study, dir));
    const { shard, scope = shard ?? "whole" } = access;
    return withLock(dir, id, scope, () => use(new Store(dir, study, id, renewalIn(dir, access), shard)));
  }

  /** Whether there is an earlier study here, whose rows may be kept. */
  hasEarlierRows(): boolean {
    return inspectFolder(this.dir, this.study, this.renewal) !== undefined && this.renewal !== "force";
  }

  /** Shows `visit` each earlier run that the plan has too. */
  visitEarlierRuns(visit: (unit: number, policy: number, run: RunRecord) => void): void {
    visitStoredRuns(this.dir, this.study.plan, visit);
  }

  /** Throws unless the user has allowed these rows to be run again. */
  refuseStale(causes: readonly Cause[]): void {
    refuseStale(this.dir, causes, this.renewal);
  }

  /** What would take rows out of the journal as it is now: those of these policies or of all, in one shard or in all. */
  discardOf(policies?: readonly number[], shard?: Shard): Discard {
    const { plan } = this.study;
    return {
      files: journalNames(this.dir),
      policies: policies && this.signaturesOf(policies),
      units: shard && unitsOfShard(plan, shard).map((unit) => unitKey(unitAt(plan, unit))),
    };
  }

  signaturesOf(policies: readonly number[]): string[] {
    return policies.map((policy) => this.study.plan.signatures[policy]);
  }

  /** Makes the folder the study's, with every earlier row that still fits, less the `discards`. */
  async claim(discards: readonly Discard[], warn: Warn): Promise<void> {
    await claimFolder(this.dir, this.study, this.renewal, discards, warn);
    if (stageOf(this.dir) !== "finished") this.journal = new JournalIndex(this.dir, this.study.plan);
  }

  /** This and all below are for a folder that has been claimed. */
  get isFinished(): boolean {
    return this.journal === undefined;
  }

  /** The runs of this process that have no record, or that failed. */
  workLeft(): Work {
    const { journal } = this;
    if (!journal) return { units: [], policiesOf: () => [] };
    return {
      units: journal.unitsToRun().filter((unit) => isInShard(unit, this.shard)),
      policiesOf: (unit) => journal.policiesToRun(unit),
    };
  }

  /** The runs of the whole study that have no record at all. */
  countMissing(): number {
    return this.journal?.missing().runs ?? 0;
  }

  openWriter(): JournalWriter {
    return new JournalWriter(this.dir, this.shard);
  }

  /** Takes back what a writer, now closed, has written of these policies. */
  takeBack(writer: JournalWriter, policies: readonly number[]): void {
    writeDiscard(this.dir, { files: [basename(writer.path)], policies: this.signaturesOf(policies) });
    this.journal?.refresh();
  }

  writeResults(warn: Warn): Results {
    const { dir, journal } = this;
    const { plan } = this.study;
    if (!journal) {
      // A kill may have come between the results and the removal of their journal.
      removeJournal(dir, { keepNext: false });
      return resultsIn(dir, plan, new Failures());
    }
    journal.refresh();
    return finishStudy(dir, plan, journal, warn);
  }
}
