// The way from a study's records, in its plan's order, to their lines.
import { toCsv } from "../formats/text/csv-output.js";
import { unitAt, type Plan, type Unit } from "../scenario/plan.js";
import type { CaseRecord, RunRecord } from "./records.js";
import { missingExtra, optimumOf, plannedColumns, RowFormatter, runColumns, type Extras } from "./rows.js";

/** A unit with all its runs. */
export interface WholeRecord {
  readonly facts: CaseRecord;
  readonly runs: RunRecord[];
}

interface PlacedRecord extends WholeRecord {
  readonly unit: Unit;
  readonly optimum: number | null;
  readonly formatter: RowFormatter;
}

/** `records` has one for each of the plan's units. */
export function* unitsInOrder(plan: Plan, records: Iterable<WholeRecord>, extras: Extras): Generator<PlacedRecord> {
  let formatter: RowFormatter | undefined;
  let index = 0;
  let optimum: number | null = null;
  for (const { facts, runs } of records) {
    const unit = unitAt(plan, index++);
    if (formatter?.setting !== unit.setting) formatter = new RowFormatter(plan, unit.setting, extras);
    // The replicates of a fixed file are one instance.
    if (unit.replicate === 1 || !unit.setting.fixedSeed) optimum = optimumOf(plan, runs);
    yield { facts, runs, unit, optimum, formatter };
  }
}

/** All of runs.csv, for a study without metrics that is small enough to be held at once. */
export function runsCsv(plan: Plan, records: readonly WholeRecord[]): string {
  const extras = { ours: new Set(plannedColumns(plan)), metrics: [] };
  const all = records.flatMap(({ runs }) => runs);
  for (let missing = missingExtra(extras, all); missing; missing = missingExtra(extras, all)) extras.ours.add(missing);
  let csv = toCsv([runColumns(plan, extras)]);
  for (const { unit, facts, runs, optimum, formatter } of unitsInOrder(plan, records, extras)) {
    csv += formatter.runLines(unit, facts, runs, optimum);
  }
  return csv;
}
