// Runs the rows that a store lacks into its journal.
import { sum } from "../base/arrays.js";
import { quote } from "../base/errors.js";
import { allDependencies } from "../scenario/behaviour.js";
import { changedInput } from "../scenario/disk-sources.js";
import type { Study } from "../scenario/prepare.js";
import { countOwnRuns } from "../scenario/shards.js";
import { watchFiles } from "../scenario/user-files.js";
import { Failures } from "../store/records.js";
import type { Store, Work } from "../store/store.js";
import type { BatchResult } from "./batch.js";
import { runUnits } from "./pool.js";
import type { Request } from "./request.js";

/** For a shard, the counts are the shard's own. */
export interface Progress {
  readonly runs: number;
  /** How many of them were done before. */
  readonly reused: number;
  /** Among the others. */
  readonly failures: Failures;
}

export async function runRows(store: Store, work: Work, request: Request): Promise<Progress> {
  const runs = countOwnRuns(store.study.plan, request.shard);
  if (store.isFinished) return { runs, reused: runs, failures: new Failures() };
  const rounds = new Rounds(store, request, runs);
  let { reused, failures, astray } = await rounds.run(work);
  while (astray.length > 0) {
    const again = await rounds.run(store.workLeft());
    reused = Math.min(reused, again.reused);
    failures = again.failures;
    astray = again.astray;
  }
  return { runs, reused, failures };
}

interface Round {
  readonly reused: number;
  readonly failures: Failures;
  /** The policies whose programs got out of step. Their new rows are taken back, and need another round. */
  readonly astray: readonly number[];
}

class Rounds {
  /** The policies that have been astray. Their programs get a new process for each run. */
  private readonly isolated: number[] = [];
  private readonly warnedTopics = new Set<string>();
  private readonly checkCode: () => void;

  constructor(
    private readonly store: Store,
    private readonly request: Request,
    private readonly runs: number,
  ) {
    this.checkCode = watchCode(store.study);
  }

  async run(work: Work): Promise<Round> {
    const { store, runs, isolated } = this;
    const { plan, baseDir } = store.study;
    const { jobs, onProgress } = this.request;
    const reused = runs - sum(work.units.map((unit) => work.policiesOf(unit).length));
    let done = reused;
    onProgress?.(done, runs);

    const failures = new Failures();
    const writer = store.openWriter();
    const onBatch = (batch: BatchResult): void => {
      this.checkCode();
      writer.append(batch.lines);
      failures.add(batch.failures);
      for (const [topic, message] of batch.warnings) this.warnOnce(topic, message);
      done += batch.runs;
      onProgress?.(done, runs);
    };
    const warn = (message: string): void => this.warnOnce(message, message);
    const astray = await runUnits({ plan, baseDir, isolated }, work, jobs, onBatch, warn).finally(() => writer.close());
    if (astray.length > 0) store.takeBack(writer, astray);
    for (const policy of astray) this.isolate(policy);
    return { reused, failures, astray };
  }

  private isolate(policy: number): void {
    this.isolated.push(policy);
    const { policies, metrics } = this.store.study.plan.scenario;
    const culprit = `policy ${quote(policies[policy].name!)}${metrics ? ", or a metric of its runs," : ""}`;
    this.request.warn(
      `${culprit} gave more answers than it was asked for, so one may have been taken for another. Its runs are repeated, with a new process for each`,
    );
  }

  private warnOnce(topic: string, message: string): void {
    if (this.warnedTopics.has(topic)) return;
    this.warnedTopics.add(topic);
    this.request.warn(message);
  }
}

/** Rows are stored only while the user's code is still that of their signature. Returns what throws once it is not. */
function watchCode({ plan: { behaviour }, baseDir }: Study): () => void {
  const hashes = allDependencies(behaviour).map(({ files }) => files);
  const editedFile = watchFiles(Object.assign({}, ...hashes), baseDir);
  return () => {
    const edited = editedFile();
    if (edited) throw changedInput(edited, `. If the policy writes it, give it "files": ["!NAME"]`);
  };
}
