import { plural, quote } from "../base/errors.js";
import { summaryTable } from "../report/tables/summary-table.js";
import { textTable } from "../report/tables/table.js";
import { printable } from "../report/text/escape.js";
import { failedMetricIn } from "../scenario/metric-spec.js";
import type { Scenario } from "../scenario/scenario.js";
import { culpritOf, LINE_BREAK } from "../store/records.js";
import { replayCommand } from "../study/replay.js";
import type { StudyResult } from "../study/run-study.js";
import { print, tell } from "./terminal.js";

const MOST_ROWS = 300;

/** Prints the summary and the failures, which make the exit code 1. The user has just run the `trusted` scenario. */
export function printStudy({ out, runs, summary, failed, failures }: StudyResult, trusted?: Scenario): void {
  if (summary.length > 0) {
    print(textTable(summaryTable(summary.slice(0, MOST_ROWS))));
    if (summary.length > MOST_ROWS) {
      print(`These are the first ${MOST_ROWS} of ${summary.length} rows of summary.csv.\n`);
    }
    print(`${plural(runs, "run")} in ${printable(out)}: runs.csv, summary.csv, timings.csv and manifest.json\n`);
  }
  if (failed === 0) return;
  tell(
    `error: ${plural(failed, "run")} failed${failed > failures.length ? ", among them these" : ""}. The next allot run tries them again.`,
  );
  const told = new Set<string>();
  for (const failure of failures) {
    // A traceback is worth reading once.
    const key = `${culpritOf(failure)} ${failure.reason}`;
    if (told.size === told.add(key).size) continue;

    const policy = `policy ${quote(failure.policy)}`;
    const lead = failedMetricIn(failure.reason) ? `under ${policy},` : `${policy} ${failure.status}:`;
    const replay = replayCommand(out, failure, "solve", trusted?.policies, trusted?.metrics);
    tell(`  ${lead} ${failure.reason.replaceAll(LINE_BREAK, "\n      ")}\n    replay: ${replay}`);
  }
  process.exitCode = 1;
}
