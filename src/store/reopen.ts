// Reads stored rows back as records, from which a grown study takes what still fits.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { AtomicFile } from "../system/atomic.js";
import { hashFile } from "../system/files.js";
import { hasRun, planStudy, policiesOf, unitAt, unitFinder, type Plan, type Unit } from "../scenario/plan.js";
import { JournalIndex } from "./journal-index.js";
import { encodeLine } from "./journal-line.js";
import { newJournalPath } from "./journal.js";
import { RUNS, TIMINGS } from "./layout.js";
import { currentManifest, readManifest } from "./manifest.js";
import { RecordReader } from "./record-reader.js";
import { culpritOf, Failures, failuresOf, type CaseRecord, type RunRecord, type UnitRecord } from "./records.js";
import { isOpen, stageOf } from "./state.js";
import { storedFailures } from "./stored-study.js";
import { writtenRows } from "./written-csv.js";

function isIntact(dir: string, name: string): boolean {
  return existsSync(join(dir, name)) && hashFile(join(dir, name)) === readManifest(dir).results?.[name];
}

/** Nothing unless the results are as we wrote them for `plan`, so that a row's place tells which run it is. */
function* writtenRecords(dir: string, plan: Plan): Generator<{ unit: Unit; record: UnitRecord }> {
  if (!isIntact(dir, RUNS)) return;
  const rows = writtenRows(join(dir, RUNS));
  const timings = isIntact(dir, TIMINGS) ? writtenRows(join(dir, TIMINGS)) : undefined;
  try {
    const reader = new RecordReader(rows.next().value!);
    // Its header is always the same.
    timings?.next();
    for (let index = 0; index < plan.units; index++) {
      const unit = unitAt(plan, index);
      const runs: RunRecord[] = [];
      let facts: CaseRecord | undefined;
      for (const policy of policiesOf(plan, unit)) {
        const row = rows.next().value;
        if (!row) return;
        facts ??= reader.facts(row);
        runs[policy] = reader.run(row, timings?.next().value);
      }
      yield { unit, record: { facts: facts!, runs } };
    }
  } finally {
    rows.return(undefined);
    timings?.return(undefined);
  }
}

/** Turns the results into a journal, if this Allot could keep any of them. */
export function reopenResults(dir: string, core: string): void {
  const plan = planStudy(readManifest(dir));
  if (plan.behaviour.core !== core) return;
  const file = new AtomicFile(newJournalPath(dir, "kept"));
  try {
    for (const { unit, record } of writtenRecords(dir, plan)) file.write(encodeLine(plan, unit, record));
    file.commit();
  } finally {
    file.discard();
  }
}

/** Shows `visit` each stored run that `plan` has too, by its numbers in `plan`. It writes nothing. */
export function visitStoredRuns(
  dir: string,
  plan: Plan,
  visit: (unit: number, policy: number, run: RunRecord) => void,
): void {
  if (isOpen(stageOf(dir))) {
    let unit = 0;
    for (const { runs } of new JournalIndex(dir, plan).records()) {
      runs.forEach((run, policy) => visit(unit, policy, run));
      unit++;
    }
    return;
  }
  const written = planStudy(readManifest(dir));
  if (written.behaviour.core !== plan.behaviour.core) return;
  const findUnit = unitFinder(plan);
  const places = written.signatures.map((each) => plan.signatures.indexOf(each));
  for (const { unit, record } of writtenRecords(dir, written)) {
    const index = findUnit(unit.setting.signature, unit.processors, unit.replicate);
    if (index === undefined) continue;
    record.runs.forEach((run, before) => {
      const policy = places[before];
      if (policy >= 0 && hasRun(plan, unitAt(plan, index), policy)) visit(index, policy, run!);
    });
  }
}

/** The policies and the metrics that have failed a run, as messages call them. */
export function failingCode(dir: string): Set<string> {
  const plan = planStudy(currentManifest(dir));
  const failures = new Failures();
  if (!isOpen(stageOf(dir))) {
    const hasFailed = readManifest(dir).failed && isIntact(dir, RUNS);
    return new Set(hasFailed ? storedFailures(dir).examples.map(culpritOf) : []);
  }
  let unit = 0;
  for (const record of new JournalIndex(dir, plan).records()) {
    failures.add(failuresOf(plan, unitAt(plan, unit++), record));
  }
  return new Set(failures.examples.map(culpritOf));
}
