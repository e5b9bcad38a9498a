// Reads stored rows back as records, from which a grown study takes what still fits.
import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse";
import { AtomicFile } from "../system/atomic.js";
import { hashFile } from "../system/files.js";
import { hasRun, planStudy, policiesOf, unitAt, unitFinder, type Plan, type Unit } from "../scenario/plan.js";
import { JournalIndex } from "./journal-index.js";
import { encodeLine } from "./journal-line.js";
import { newJournalPath } from "./journal.js";
import { RUNS, TIMINGS } from "./layout.js";
import { currentManifest, readManifest } from "./manifest.js";
import { RecordReader } from "./record-reader.js";
import { Failures, failuresOf, type RunRecord, type UnitRecord } from "./records.js";
import { isOpen, stageOf } from "./state.js";
import { storedFailures } from "./stored-study.js";

function isIntact(dir: string, name: string): boolean {
  return existsSync(join(dir, name)) && hashFile(join(dir, name)) === readManifest(dir).results?.[name];
}

/** Nothing unless the results are as we wrote them for `plan`, so that a row's place tells which run it is. */
async function* writtenRecords(dir: string, plan: Plan): AsyncGenerator<[Unit, UnitRecord]> {
  if (!isIntact(dir, RUNS)) return;
  const open = (name: string): AsyncIterableIterator<string[]> =>
    createReadStream(join(dir, name)).pipe(parse())[Symbol.asyncIterator]();
  const rows = open(RUNS);
  const timings = isIntact(dir, TIMINGS) ? open(TIMINGS) : undefined;
  const reader = new RecordReader((await rows.next()).value);
  await timings?.next();
  let [index, left, runs] = [0, [] as number[], [] as RunRecord[]];
  for await (const row of rows) {
    if (left.length === 0) [left, runs] = [policiesOf(plan, unitAt(plan, index++)).reverse(), []];
    runs[left.pop()!] = reader.run(row, (await timings?.next())?.value);
    if (left.length === 0) yield [unitAt(plan, index - 1), { facts: reader.facts(row), runs }];
  }
  await timings?.return?.();
}

/** Turns the results into a journal, if this Allot could keep any of them.  */
export async function reopenResults(dir: string, core: string): Promise<void> {
  const plan = planStudy(readManifest(dir));
  if (plan.behaviour.core !== core) return;
  const file = new AtomicFile(newJournalPath(dir, "kept"));
  try {
    for await (const [unit, record] of writtenRecords(dir, plan)) file.write(encodeLine(plan, unit, record));
    file.commit();
  } finally {
    file.discard();
  }
}

/** Shows `visit` each stored run that `plan` has too, by its numbers in `plan`. It writes nothing. */
export async function visitStoredRuns(
  dir: string,
  plan: Plan,
  visit: (unit: number, policy: number, run: RunRecord) => void,
): Promise<void> {
  if (isOpen(stageOf(dir))) {
    let unit = 0;
    for (const { runs } of new JournalIndex(dir, plan).records()) {
      runs.forEach((run, policy) => visit(unit, policy, run));
      unit++;
    }
    return;
  }
  const [written, findUnit] = [planStudy(readManifest(dir)), unitFinder(plan)];
  if (written.behaviour.core !== plan.behaviour.core) return;
  const places = written.signatures.map((each) => plan.signatures.indexOf(each));
  for await (const [{ setting, processors, replicate }, { runs }] of writtenRecords(dir, written)) {
    const unit = findUnit(setting.signature, processors, replicate);
    runs.forEach((run, index) => {
      if (unit !== undefined && places[index] >= 0 && hasRun(plan, unitAt(plan, unit), places[index])) {
        visit(unit, places[index], run!);
      }
    });
  }
}

/** The names of the policies that have a failed run. */
export function failingPolicies(dir: string): Set<string> {
  const plan = planStudy(currentManifest(dir));
  const failures = new Failures();
  if (!isOpen(stageOf(dir))) {
    const hasFailed = readManifest(dir).failed && isIntact(dir, RUNS);
    return new Set(hasFailed ? storedFailures(dir).examples.map(({ policy }) => policy) : []);
  }
  let unit = 0;
  for (const record of new JournalIndex(dir, plan).records()) {
    failures.add(failuresOf(plan, unitAt(plan, unit++), record));
  }
  return new Set(failures.examples.map(({ policy }) => policy));
}
