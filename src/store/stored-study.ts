// Reads a finished study from its folder.
import { join } from "node:path";
import { InputError, plural, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { countRuns, planStudy } from "../scenario/plan.js";
import { RUNS, TIMINGS } from "./layout.js";
import { readManifest } from "./manifest.js";
import { remarkOnDirections } from "./metric-columns.js";
import { sweptPolicies } from "./old-formats.js";
import { Failures, isFailure } from "./records.js";
import { FIXED_COLUMNS, TIMING_COLUMNS } from "./rows.js";
import { isOpen, resultPath, stageOf } from "./state.js";
import { readStoredCsv } from "./stored-csv.js";
import { studyRows, type ReadRuns, type SecondsOf, type StoredStudy } from "./study-rows.js";
import { remarkOnUnusedLabels } from "./unused-labels.js";

export type { RunRow, StoredStudy } from "./study-rows.js";

/** Reads results only: it never loads a module or starts a program. Copies of a run are left out unless asked for. */
export function readStudy(dir: string, warn: Warn = () => {}, withCopies = false): StoredStudy {
  const manifest = readManifest(dir);
  const path = resultPath(dir, RUNS);
  if (!path) {
    throw new InputError(`${dir}: the study is not finished; go on with allot run, or use allot merge after shards`);
  }
  const plan = planStudy(manifest);
  const readCsv: ReadRuns = (required, convert) => readStoredCsv(path, required, convert);
  const rows = studyRows(plan, readCsv, { specs: sweptPolicies(manifest), withCopies });
  const { runs, metrics } = rows;
  if (runs.length === 0) throw new InputError(`${path}: there are no rows`);
  if (runs.length !== countRuns(plan)) {
    warn(`${path} has ${plural(runs.length, "row")}, but its scenario has ${countRuns(plan)}`);
  }
  if (isOpen(stageOf(dir))) warn(`${dir}: the study is being grown or updated, and these are its earlier results`);
  remarkOnUnusedLabels(dir, plan, runs, warn);
  remarkOnDirections(manifest.scenario.metrics, metrics, warn);
  return { ...rows, dir, manifest, readSeconds: () => readSeconds(dir) };
}

function readSeconds(dir: string): SecondsOf {
  const path = resultPath(dir, TIMINGS) ?? fail(dir, `it has no ${TIMINGS}`);
  const keyOf = (...parts: unknown[]): string => parts.join(" ");
  const seconds = new Map(
    readStoredCsv(
      path,
      TIMING_COLUMNS,
      (row) =>
        [keyOf(row.text("instance"), row.number("processors"), row.text("policy")), row.optional("seconds")] as const,
    ),
  );
  return ({ instance, processors, policy }) => seconds.get(keyOf(instance, processors, policy));
}

/** Each policy's run times in seconds, without the shared LP. Empty if timings.csv is gone. */
export function readTimings(dir: string): Map<string, { own: number[]; lp: number[] }> {
  const timings = new Map<string, { own: number[]; lp: number[] }>();
  const path = resultPath(dir, TIMINGS);
  if (!path) return timings;
  readStoredCsv(path, TIMING_COLUMNS, (row) => {
    const [policy, seconds] = [row.text("policy"), row.optional("seconds")];
    if (seconds === null) return;
    if (!timings.has(policy)) timings.set(policy, { own: [], lp: [] });
    timings.get(policy)!.own.push(seconds);
    timings.get(policy)!.lp.push(row.optional("shared_lp_seconds") ?? 0);
  });
  return timings;
}

export function storedFailures(dir: string): Failures {
  const failures = new Failures();
  readStoredCsv(join(dir, RUNS), FIXED_COLUMNS, (row) => {
    const status = row.text("status");
    if (!isFailure(status)) return;
    failures.add([
      {
        instance: row.text("instance"),
        processors: row.number("processors"),
        policy: row.text("policy"),
        status,
        reason: row.text("note"),
      },
    ]);
  });
  return failures;
}
