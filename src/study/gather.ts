// Runs what the journal lacks into it.
import { basename } from "node:path";
import { sum } from "../base/arrays.js";
import { quote, type Warn } from "../base/errors.js";
import { changedInput } from "../scenario/instances.js";
import { countRuns, policiesOf, unitAt, type Plan } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { shardOf, type Shard } from "../scenario/shards.js";
import { watchFiles } from "../scenario/user-files.js";
import { writeDiscard } from "../store/discards.js";
import { JournalIndex } from "../store/journal-index.js";
import { JournalWriter } from "../store/journal.js";
import { Failures } from "../store/records.js";
import type { BatchResult } from "./batch.js";
import { runUnits, type Work } from "./pool.js";
import { discardOf, unitsOf } from "./take-folder.js";

export interface Gathering {
  readonly shard?: Shard;
  readonly jobs: number;
  readonly onProgress?: (done: number, total: number) => void;
  readonly warn: Warn;
}

export function countOwnRuns(plan: Plan, shard?: Shard): number {
  return shard ? sum(unitsOf(plan, shard).map((unit) => policiesOf(plan, unitAt(plan, unit)).length)) : countRuns(plan);
}

export async function gather(
  dir: string,
  { plan, baseDir }: Study,
  journal: JournalIndex,
  options: Gathering,
): Promise<{ reused: number; failures: Failures }> {
  const { shard, jobs, onProgress, warn } = options;
  const [runs, warned, isolated] = [countOwnRuns(plan, shard), new Set<string>(), [] as number[]];
  const warnOnce = (topic: string, message = topic): void =>
    void (warned.size < warned.add(topic).size && warn(message));
  const code = [...plan.behaviour.policies, ...plan.behaviour.workloads].map(({ files }) => files);
  const editedFile = watchFiles(Object.assign({}, ...code), baseDir);
  for (let reused = runs; ; journal.refresh()) {
    const work: Work = {
      units: journal.unitsToRun().filter((unit) => !shard || shardOf(unit, shard.count) === shard.index),
      policiesOf: (unit) => journal.policiesToRun(unit),
    };
    let done = work.units.reduce((left, unit) => left - work.policiesOf(unit).length, runs);
    reused = Math.min(reused, done);
    onProgress?.(done, runs);
    const [failures, writer] = [new Failures(), new JournalWriter(dir, shard)];
    const onBatch = (batch: BatchResult): void => {
      // Rows are stored only while the code is still that of their signature.
      const edited = editedFile();
      if (edited) throw changedInput(edited, `. If the policy writes it, give it "files": ["!NAME"]`);
      writer.append(batch.lines);
      failures.add(batch.failures);
      for (const [topic, message] of batch.warnings) warnOnce(topic, message);
      onProgress?.((done += batch.runs), runs);
    };
    const astray = await runUnits({ plan, baseDir, isolated }, work, jobs, onBatch, warnOnce).finally(() =>
      writer.close(),
    );
    if (astray.length === 0) return { reused, failures };
    writeDiscard(dir, { ...discardOf(dir, plan, astray), files: [basename(writer.path)] });
    isolated.push(...astray);
    for (const policy of astray) {
      warn(
        `policy ${quote(plan.scenario.policies[policy].name!)} gave more answers than it was asked for, so one may have been taken for another. Its runs are repeated, with a new process for each`,
      );
    }
  }
}
