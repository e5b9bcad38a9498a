// No list of files can cover all that a user's policy or metric depends on, so a few stored rows are run again.
import { quote } from "../base/errors.js";
import { isSame } from "../base/tolerance.js";
import type { Cause } from "../scenario/changes.js";
import { failedMetricIn } from "../scenario/metric-spec.js";
import { instanceId, unitAt, type Plan } from "../scenario/plan.js";
import { isBuiltIn } from "../scenario/policy-spec.js";
import { decodeRecords } from "../store/journal-line.js";
import { isFailure, type MetricValues, type RunRecord } from "../store/records.js";
import type { Store } from "../store/store.js";
import type { BatchResult } from "./batch.js";
import { runUnits } from "./pool.js";

/** For each policy, spread evenly over the study. */
const SPOTS = 8;

const WHY = "Something that it uses has changed, or it is not repeatable";

const COMPARED = ["makespan", "work", "guarantee"] as const;
type Outcome = Pick<RunRecord, (typeof COMPARED)[number]> & { readonly metrics?: MetricValues };

/** A metric that is stopped by the clock fails its row, where a policy's row says "timed out". */
const LATE_METRIC = /^metric .* failed: it (ran past the time limit|was silent for)/;

/** The policies that no longer give their stored rows, by their numbers. Those in `skipped` are run again anyway. */
export async function spotCheck(store: Store, skipped: readonly number[], jobs: number): Promise<Map<number, Cause>> {
  const { plan, baseDir } = store.study;
  const stale = new Map<number, Cause>();
  const kept = [...plan.signatures.keys()].filter((policy) => !skipped.includes(policy));
  const checked = plan.scenario.metrics ? kept : kept.filter((policy) => !isBuiltIn(plan.scenario.policies[policy]));
  if (checked.length === 0) return stale;
  const spots = chooseSpots(store, checked);
  const policiesOf = (unit: number): number[] => [...spots.get(unit)!.keys()].sort((a, b) => a - b);
  const compare = ({ lines }: BatchResult, units: readonly number[]): void => {
    for (const [place, line] of lines.split("\n").filter(Boolean).entries()) {
      const unit = units[place];
      const { runs } = decodeRecords(line);
      for (const [order, policy] of policiesOf(unit).entries()) {
        const before = spots.get(unit)!.get(policy)!;
        const now = runs[order];
        // A time limit says more of the machine than of the code.
        if (now.status === "timed out" || LATE_METRIC.test(now.note) || stale.has(policy)) continue;
        const ofMetric = metricCauseOf(plan, unit, policy, before, now);
        if (ofMetric) for (const each of kept) stale.set(each, ofMetric);
        else if (!isAlike(before, now)) stale.set(policy, causeOf(plan, unit, policy, before, now));
      }
    }
  };
  await runUnits(
    { plan, baseDir, isolated: checked },
    { units: [...spots.keys()], policiesOf },
    jobs,
    compare,
    () => {},
  );
  return stale;
}

/** The stored outcomes to check, by unit and then by policy. */
function chooseSpots(store: Store, policies: readonly number[]): Map<number, Map<number, Outcome>> {
  const stored = new Map(policies.map((policy) => [policy, [] as (Outcome & { unit: number })[]]));
  store.visitEarlierRuns((unit, policy, { status, makespan, work, guarantee, more }) => {
    if (!isFailure(status)) stored.get(policy)?.push({ unit, makespan, work, guarantee, metrics: more?.metrics });
  });
  const spots = new Map<number, Map<number, Outcome>>();
  for (const [policy, runs] of stored) {
    for (let spot = 0; spot < SPOTS && runs.length > 0; spot++) {
      const run = runs[Math.round((spot * (runs.length - 1)) / (SPOTS - 1))];
      if (!spots.has(run.unit)) spots.set(run.unit, new Map());
      spots.get(run.unit)!.set(policy, run);
    }
  }
  return spots;
}

function agree(a: number | null, b: number | null): boolean {
  if (a === null || b === null) return a === b;
  return Math.sign(a) === Math.sign(b) && isSame(Math.abs(a), Math.abs(b));
}

function isAlike(before: Outcome, now: Outcome): boolean {
  return COMPARED.every((figure) => agree(before[figure], now[figure]));
}

function causeOf(plan: Plan, unit: number, policy: number, before: Outcome, now: RunRecord): Cause {
  const name = `policy ${quote(plan.scenario.policies[policy].name!)}`;
  return { text: `${name}: run again on ${caseOf(plan, unit)}, it ${difference(before, now)}. ${WHY}`, edited: name };
}

/** If a run has come out as before, and its metrics have not. That casts doubt on the rows of all policies. */
function metricCauseOf(plan: Plan, unit: number, policy: number, before: Outcome, now: RunRecord): Cause | undefined {
  const again = `run again on ${caseOf(plan, unit)}, under ${quote(plan.scenario.policies[policy].name!)}`;
  const failed = failedMetricIn(now.note);
  if (failed && before.makespan !== null) {
    return { text: `${failed}: ${again}, it fails (${now.note.slice(0, 200)}). ${WHY}`, edited: failed };
  }
  if (!isAlike(before, now)) return undefined;
  const was = before.metrics ?? {};
  const is = now.more?.metrics ?? {};
  const column = Object.keys({ ...was, ...is }).find((each) => !agree(was[each] ?? null, is[each] ?? null));
  if (column === undefined) return undefined;
  const change = `${is[column] ?? "no number"}, not ${was[column] ?? "an empty cell"}`;
  return { text: `the metric behind ${quote(column)}: ${again}, it gives ${change}. ${WHY}` };
}

function caseOf(plan: Plan, unit: number): string {
  const { setting, replicate, processors } = unitAt(plan, unit);
  return `${instanceId(setting, replicate)}, m = ${processors}`;
}

function difference(before: Outcome, now: RunRecord): string {
  if (now.makespan === null) return `is ${now.status} (${now.note.slice(0, 200)})`;
  if (now.makespan === before.makespan) return "gives other work or another guarantee";
  return `gives ${now.makespan}, not ${before.makespan ?? "a refusal"}`;
}
