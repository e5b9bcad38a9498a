import { join } from "node:path";
import type { Warn } from "../base/errors.js";
import { AtomicFile } from "../system/atomic.js";
import { toCsv } from "../formats/text/csv-output.js";
import { unitAt, type Plan } from "../scenario/plan.js";
import { removeJournal } from "./folder.js";
import type { JournalIndex } from "./journal-index.js";
import { RUNS, SUMMARY, TIMINGS } from "./layout.js";
import { Failures, failuresOf } from "./records.js";
import { optimumOf, RowFormatter, runColumns, TIMING_COLUMNS } from "./rows.js";
import { summaryColumns, Tally } from "./summary.js";
import { swapResults } from "./swap.js";

/** Writes the result files from a complete journal, holding no more than one cell at a time. */
export function assemble(dir: string, plan: Plan, journal: JournalIndex, warn: Warn): Failures {
  // Only its runs show whether a program resizes, mostly in the very first row.
  const failures = writeResults(dir, plan, journal, false, warn) ?? writeResults(dir, plan, journal, true, warn)!;
  removeJournal(dir, { keepNext: false });
  return failures;
}

/** Undefined, with nothing written, if the rows need a column of resizes that they do not have. */
function writeResults(
  dir: string,
  plan: Plan,
  journal: JournalIndex,
  hasResizes: boolean,
  warn: Warn,
): Failures | undefined {
  const failures = new Failures();
  const files: AtomicFile[] = [];
  const open = (name: string, columns: string[]): AtomicFile => {
    files.push(new AtomicFile(join(dir, name)));
    files.at(-1)!.write(toCsv([columns]));
    return files.at(-1)!;
  };
  try {
    const [timings, summary, rows] = [
      open(TIMINGS, TIMING_COLUMNS),
      open(SUMMARY, summaryColumns(plan)),
      open(RUNS, runColumns(plan, hasResizes)),
    ];
    let tallies: Tally[] = [];
    let formatter: RowFormatter | undefined;
    let index = 0;
    let optimum: number | null = null;
    for (const { facts, runs } of journal.records()) {
      if (!hasResizes && runs.some((run) => typeof run.more?.resizes === "number")) return undefined;
      const unit = unitAt(plan, index++);
      if (formatter?.setting !== unit.setting) formatter = new RowFormatter(plan, unit.setting, hasResizes);
      // The replicates of a fixed file are one instance.
      if (unit.replicate === 1 || !unit.setting.fixedSeed) optimum = optimumOf(plan, runs);
      rows.write(formatter.runLines(unit, facts, runs, optimum));
      timings.write(formatter.timingLines(unit, runs));
      failures.add(failuresOf(plan, unit, { facts, runs }));
      if (unit.replicate === 1) tallies = runs.map(() => new Tally());
      runs.forEach((run, policy) => tallies[policy].add(run, optimum, facts.origin));
      if (unit.replicate < unit.setting.replicates) continue;
      summary.write(toCsv(tallies.map((tally, policy) => tally.row(plan, unit, policy))));
    }
    swapResults(dir, files, failures.count, warn);
  } finally {
    for (const file of files) file.discard();
  }
  return failures;
}
