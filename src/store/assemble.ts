import { join } from "node:path";
import type { Warn } from "../base/errors.js";
import { AtomicFile } from "../system/atomic.js";
import { toCsv } from "../formats/text/csv-output.js";
import type { Plan } from "../scenario/plan.js";
import { removeJournal } from "./folder.js";
import type { JournalIndex } from "./journal-index.js";
import { RUNS, SUMMARY, TIMINGS } from "./layout.js";
import { MetricColumns, remarkOnDirections } from "./metric-columns.js";
import { Failures, failuresOf } from "./records.js";
import { missingExtra, plannedColumns, runColumns, TIMING_COLUMNS, type Extras, type OptionalColumns } from "./rows.js";
import { summaryColumns, Tally } from "./summary.js";
import { swapResults } from "./swap.js";
import { unitsInOrder } from "./units-in-order.js";

/** Writes the result files from a complete journal, holding no more than one cell at a time. */
export function assemble(dir: string, plan: Plan, journal: JournalIndex, warn: Warn): Failures {
  const extras = { ours: new Set(plannedColumns(plan)), metrics: metricColumnsIn(journal, plan) };
  let outcome = writeResults(dir, plan, journal, extras, warn);
  // Only the runs show that some columns are needed, mostly in the very first row.
  while (!(outcome instanceof Failures)) {
    extras.ours.add(outcome);
    outcome = writeResults(dir, plan, journal, extras, warn);
  }
  removeJournal(dir, { keepNext: false });
  remarkOnDirections(plan.scenario.metrics, extras.metrics, warn);
  return outcome;
}

/** Any row may be the first to have a name, so this takes a pass of its own. */
function metricColumnsIn(journal: JournalIndex, { scenario }: Plan): string[] {
  if (!scenario.metrics) return [];
  const columns = new MetricColumns();
  for (const { runs } of journal.records()) for (const run of runs) columns.add(run);
  return columns.sorted();
}

/** If the rows need columns that are not among `extras`, it returns those and writes nothing. */
function writeResults(
  dir: string,
  plan: Plan,
  journal: JournalIndex,
  extras: Extras,
  warn: Warn,
): Failures | OptionalColumns {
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
      open(RUNS, runColumns(plan, extras)),
    ];
    let tallies: Tally[] = [];
    for (const { unit, facts, runs, optimum, formatter } of unitsInOrder(plan, journal.records(), extras)) {
      const missing = missingExtra(extras, runs);
      if (missing) return missing;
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
