// Finishes a study, and tells what came of it.
import { CheckError, plural, type Warn } from "../base/errors.js";
import { countRuns, planStudy, type Plan } from "../scenario/plan.js";
import { formatRanges, shardsOf } from "../scenario/shards.js";
import { assemble } from "./assemble.js";
import { JournalIndex } from "./journal-index.js";
import { withLock } from "./lock.js";
import { currentManifest, fingerprint } from "./manifest.js";
import { convertJournals } from "./old-formats.js";
import { Failures } from "./records.js";
import { isOpen, stageOf } from "./state.js";
import { storedFailures } from "./stored-study.js";
import { readSummary, type SummaryRow } from "./summary.js";

const MOST_NAMED_SHARDS = 20;

export interface Results {
  readonly runs: number;
  readonly summary: SummaryRow[];
  readonly failures: Failures;
}

/** Of a study whose result files are in place. */
export function resultsIn(dir: string, plan: Plan, failures: Failures): Results {
  return { runs: countRuns(plan), summary: readSummary(dir, plan), failures };
}

/** Turns the journal into the result files. Throws if it lacks a run. The caller holds a lock. */
export function finishStudy(dir: string, plan: Plan, journal: JournalIndex, warn: Warn): Results {
  const missing = journal.missing();
  if (missing.runs > 0) {
    const count = journal.shardCount;
    const shards = count ? `; missing or unfinished shards: ${nameShards(missing.units, count)}` : "";
    throw new CheckError(`${dir}: the study lacks ${plural(missing.runs, "run")}${shards}`);
  }
  return resultsIn(dir, plan, assemble(dir, plan, journal, warn));
}

function nameShards(units: readonly number[], count: number): string {
  const shards = shardsOf(units, count);
  if (shards.length > MOST_NAMED_SHARDS) return `${formatRanges(shards)} of ${count}`;
  return shards.map((index) => `${index}/${count}`).join(", ");
}

/** It needs neither the shards' input files nor their build of Allot. */
export function mergeShards(dir: string, warn: Warn): Promise<Results> {
  const manifest = currentManifest(dir);
  const plan = planStudy(manifest);
  return withLock(dir, fingerprint(manifest), "whole", () => {
    if (!isOpen(stageOf(dir))) {
      return resultsIn(dir, plan, manifest.failed === 0 ? new Failures() : storedFailures(dir));
    }
    convertJournals(dir, plan);
    return finishStudy(dir, plan, new JournalIndex(dir, plan), warn);
  });
}
