import { join } from "node:path";
import { toCsv } from "../formats/text/csv-output.js";
import { AtomicFile } from "../formats/text/files.js";
import { removeReport, RUNS, SUMMARY, tidyFolder, TIMINGS } from "./folder.js";
import type { JournalIndex } from "./journal.js";
import { unitAt, type Plan } from "../scenario/plan.js";
import { runColumns, TIMING_COLUMNS, type Failure } from "./rows.js";
import { summaryColumns, Tally } from "./summary.js";

/** Counts failures, and keeps the first few of each policy. */
export class Failures {
  count = 0;
  readonly examples: Failure[] = [];
  private readonly kept = new Map<string, number>();

  add(failures: readonly Failure[]): void {
    for (const failure of failures) {
      this.count++;
      const kept = this.kept.get(failure.policy) ?? 0;
      if (kept < 3) this.examples.push(failure);
      this.kept.set(failure.policy, kept + 1);
    }
  }
}

/** Writes the result files from a complete journal, holding no more than one cell in memory. */
export function assemble(dir: string, plan: Plan, journal: JournalIndex): Failures {
  const failures = new Failures();
  const { policies } = plan.scenario;
  const files: AtomicFile[] = [];
  const open = (name: string, columns: string[]): AtomicFile => {
    files.push(new AtomicFile(join(dir, name)));
    files.at(-1)!.write(toCsv([columns]));
    return files.at(-1)!;
  };
  try {
    const [timings, summary, runs] = [
      open(TIMINGS, TIMING_COLUMNS),
      open(SUMMARY, summaryColumns(plan)),
      open(RUNS, runColumns(plan)),
    ];
    let tallies: Tally[] = [];
    for (const record of journal.records()) {
      const unit = unitAt(plan, record.unit);
      runs.write(record.runs);
      timings.write(record.timings);
      failures.add(record.failures);
      if (unit.replicate === 1) tallies = policies.map(() => new Tally());
      record.scores.forEach((score, policy) => tallies[policy].add(score));
      if (unit.replicate < unit.setting.replicates) continue;
      summary.write(toCsv(tallies.map((tally, policy) => tally.row(plan, unit, policies[policy].name!))));
    }
    removeReport(dir);
    for (const file of files) file.commit();
  } finally {
    for (const file of files) file.discard();
  }
  tidyFolder(dir, failures.count > 0);
  return failures;
}
