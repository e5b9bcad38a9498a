// The door for folders of earlier format versions. No other code knows how they differ.
// Version 1 recorded neither the code behind its rows nor its result files, and its journal held lines of CSV.
// Version 2 repeated a fixed file under all policies if one drew. Readers pass over such copies like any row not planned.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { asList, asObject, type Fields } from "../base/fields.js";
import { writeAtomically } from "../system/atomic.js";
import { unitAt, type Definition, type Plan } from "../scenario/plan.js";
import { isBuiltIn, optionsOf, sweptSuffix, type PolicySpec } from "../scenario/policy-spec.js";
import { checkedBody, encodeLine } from "./journal-line.js";
import { journalPaths } from "./journal.js";
import { JOURNAL, namesIn, RUNS } from "./layout.js";
import { linesOf } from "./lines.js";
import { RecordReader } from "./record-reader.js";
import { FIXED_COLUMNS } from "./rows.js";

/** Stands for the code that version 1 did not record. */
const UNRECORDED = "format-1";

/** The fields of a manifest of any version, as the present one has them. */
export function convertManifest(fields: Fields, dir: string): Fields {
  if ((fields.version ?? 1) !== 1) return fields;
  const workloads = asList(asObject(fields.scenario, "scenario").workloads, "scenario.workloads");
  return {
    ...fields,
    behaviour: { core: UNRECORDED, workloads: workloads.map(() => ({ uses: ["law"] })) },
    results: existsSync(join(dir, RUNS)) ? {} : undefined,
  };
}

/** The policies with their sweeps, which version 1 told only by the end of each name. */
export function sweptPolicies({ scenario, behaviour }: Definition): readonly PolicySpec[] {
  if (behaviour.core !== UNRECORDED) return scenario.policies;
  return scenario.policies.map((spec) => {
    const named = [...(spec.name ?? "").matchAll(/ (\w+)=/g)].map(([, key]) => key);
    const swept = { ...spec, swept: named.filter((key) => Object.hasOwn(optionsOf(spec), key)) };
    return isBuiltIn(spec) && swept.swept.length > 0 && spec.name.endsWith(sweptSuffix(swept)) ? swept : spec;
  });
}

/** Version 1 kept its journal in a folder named by the study's fingerprint. */
export function oldJournals(dir: string): string[] {
  const folders = namesIn(join(dir, JOURNAL)).filter((name) => /^[0-9a-f]{16}$/.test(name));
  return folders.flatMap((name) => journalPaths(join(dir, JOURNAL, name)));
}

const LAST_COLUMNS = ["simple_bound", "gap", "instance_hash", "status", "note"];

/** The columns between these two groups follow from the plan, and today's plan may have others. So they are not read. */
function oldRow(cells: readonly string[]): string[] {
  return [...cells.slice(0, FIXED_COLUMNS.length), ...cells.slice(-LAST_COLUMNS.length)];
}

/** Their lines are `<checksum> <ok|no> <unit> <JSON>`, with the rows as CSV. They stay until the results are in place. */
export function convertJournals(dir: string, plan: Plan): void {
  const reader = new RecordReader([...FIXED_COLUMNS, ...LAST_COLUMNS]);
  function* converted(path: string): Generator<string> {
    for (const line of linesOf(path)) {
      const body = checkedBody(line, basename(dirname(path)))?.toString();
      if (!body) continue;
      const { unit, runs, timings } = JSON.parse(body.slice(body.indexOf("{"))) as {
        unit: number;
        runs: string;
        timings: string;
      };
      const times = parse(timings);
      const rows = parse(runs).map(oldRow);
      const record = { facts: reader.facts(rows[0]), runs: rows.map((row, index) => reader.run(row, times[index])) };
      yield encodeLine(plan, unitAt(plan, unit), record);
    }
  }
  if (plan.behaviour.core !== UNRECORDED) return;
  for (const path of oldJournals(dir)) writeAtomically(join(dir, JOURNAL, basename(path)), converted(path));
}
