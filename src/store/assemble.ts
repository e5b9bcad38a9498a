import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { AtomicFile } from "../formats/text/atomic.js";
import { toCsv } from "../formats/text/csv-output.js";
import { hashFile } from "../formats/text/files.js";
import type { Warn } from "../model/errors.js";
import type { Hashes } from "../scenario/module-files.js";
import { unitAt, type Plan } from "../scenario/plan.js";
import { foreignResults, removeJournal, setAside } from "./folder.js";
import type { JournalIndex } from "./journal-index.js";
import { MANIFEST, NEXT_MANIFEST, RUNS, SUMMARY, TIMINGS } from "./layout.js";
import { currentManifest, writeManifest } from "./manifest.js";
import { Failures, failuresOf } from "./records.js";
import { removeReport } from "./report-files.js";
import { optimumOf, RowFormatter, runColumns, TIMING_COLUMNS } from "./rows.js";
import { summaryColumns, Tally } from "./summary.js";

/** Writes the result files from a complete journal, holding no more than one cell in memory. */
export function assemble(dir: string, plan: Plan, journal: JournalIndex, warn: Warn): Failures {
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
      open(RUNS, runColumns(plan)),
    ];
    let tallies: Tally[] = [];
    let formatter: RowFormatter | undefined;
    let index = 0;
    for (const { facts, runs } of journal.records()) {
      const unit = unitAt(plan, index++);
      if (formatter?.setting !== unit.setting) formatter = new RowFormatter(plan, unit.setting);
      const optimum = optimumOf(plan, runs);
      const [runLines, timingLines] = formatter.format(unit, facts, runs, optimum);
      rows.write(runLines);
      timings.write(timingLines);
      failures.add(failuresOf(plan, unit, { facts, runs }));
      if (unit.replicate === 1) tallies = runs.map(() => new Tally());
      runs.forEach((run, policy) => tallies[policy].add(run, optimum));
      if (unit.replicate < unit.setting.replicates) continue;
      summary.write(toCsv(tallies.map((tally, policy) => tally.row(plan, unit, policy))));
    }
    commit(dir, files, failures.count, warn);
  } finally {
    for (const file of files) file.discard();
  }
  removeJournal(dir, { keepNext: false });
  return failures;
}

/** The new hashes are on disk before any file moves, so after a kill at any point both old and new are known as ours. */
function commit(dir: string, files: readonly AtomicFile[], failed: number, warn: Warn): void {
  const results: Hashes = {};
  for (const file of files) {
    file.flush();
    results[basename(file.path)] = file.hash.digest();
  }
  const changed = files.filter(({ path }) => !existsSync(path) || hashFile(path) !== results[basename(path)]);
  const changedNames = changed.map(({ path }) => basename(path));
  const manifest = { ...currentManifest(dir), results, failed };
  const foreign = foreignResults(dir).filter((name) => changedNames.includes(name));
  writeManifest(join(dir, NEXT_MANIFEST), manifest);
  setAside(dir, foreign, warn);
  if (changedNames.includes(RUNS)) removeReport(dir);
  for (const file of changed) file.commit();
  writeManifest(join(dir, MANIFEST), manifest);
}
