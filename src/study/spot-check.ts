// No list of files can cover all that a user's policy depends on, so a few of its stored rows are run again.
import { quote } from "../base/errors.js";
import { isSame } from "../base/tolerance.js";
import type { Cause } from "../scenario/changes.js";
import { instanceId, unitAt, type Plan } from "../scenario/plan.js";
import { isBuiltIn } from "../scenario/policy-spec.js";
import { decodeRecords } from "../store/journal-line.js";
import { isFailure, type RunRecord } from "../store/records.js";
import type { Store } from "../store/store.js";
import type { BatchResult } from "./batch.js";
import { runUnits } from "./pool.js";

/** For each policy, spread evenly over the study. */
const SPOTS = 8;

const COMPARED = ["makespan", "work", "guarantee"] as const;
type Outcome = Pick<RunRecord, (typeof COMPARED)[number]>;

/** The policies that no longer give their stored rows, by their numbers. Those in `skipped` are run again anyway. */
export async function spotCheck(store: Store, skipped: readonly number[], jobs: number): Promise<Map<number, Cause>> {
  const { plan, baseDir } = store.study;
  const stale = new Map<number, Cause>();
  const outside = [...plan.signatures.keys()].filter(
    (policy) => !isBuiltIn(plan.scenario.policies[policy]) && !skipped.includes(policy),
  );
  if (outside.length === 0) return stale;
  const spots = chooseSpots(store, outside);
  const policiesOf = (unit: number): number[] => [...spots.get(unit)!.keys()].sort((a, b) => a - b);
  const compare = ({ lines }: BatchResult, units: readonly number[]): void => {
    for (const [place, line] of lines.split("\n").filter(Boolean).entries()) {
      const unit = units[place];
      const { runs } = decodeRecords(line);
      for (const [order, policy] of policiesOf(unit).entries()) {
        const before = spots.get(unit)!.get(policy)!;
        const now = runs[order];
        // A time limit says more of the machine than of the policy.
        if (now.status === "timed out" || stale.has(policy) || isAlike(before, now)) continue;
        stale.set(policy, causeOf(plan, unit, policy, before, now));
      }
    }
  };
  await runUnits(
    { plan, baseDir, isolated: outside },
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
  store.visitEarlierRuns((unit, policy, { status, makespan, work, guarantee }) => {
    if (!isFailure(status)) stored.get(policy)?.push({ unit, makespan, work, guarantee });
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

function isAlike(before: Outcome, now: Outcome): boolean {
  const agree = (a: number | null, b: number | null): boolean => a === b || (a !== null && b !== null && isSame(a, b));
  return COMPARED.every((figure) => agree(before[figure], now[figure]));
}

function causeOf(plan: Plan, unit: number, policy: number, before: Outcome, now: RunRecord): Cause {
  const { setting, replicate, processors } = unitAt(plan, unit);
  const { name } = plan.scenario.policies[policy];
  const text = `policy ${quote(name!)}: run again on ${instanceId(setting, replicate)}, m = ${processors}, it ${difference(before, now)}. Something that it uses has changed, or it is not repeatable`;
  return { text, edited: name };
}

function difference(before: Outcome, now: RunRecord): string {
  if (now.makespan === null) return `is ${now.status} (${now.note.slice(0, 200)})`;
  if (now.makespan === before.makespan) return "gives other work or another guarantee";
  return `gives ${now.makespan}, not ${before.makespan ?? "a refusal"}`;
}
