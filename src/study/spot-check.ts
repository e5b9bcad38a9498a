// No list of files can cover all that a user's policy depends on, so a few of its stored rows are run again.
import { quote } from "../base/errors.js";
import { isSame } from "../base/tolerance.js";
import type { Cause } from "../scenario/changes.js";
import { instanceId, unitAt, type Plan } from "../scenario/plan.js";
import { isBuiltIn } from "../scenario/policy-spec.js";
import type { Study } from "../scenario/prepare.js";
import { decodeRecord, unitKey } from "../store/journal.js";
import { isFailure, type RunRecord } from "../store/records.js";
import { visitStoredRuns } from "../store/reopen.js";
import type { BatchResult } from "./batch.js";
import { runUnits } from "./pool.js";

/** For each policy, spread evenly over the study. */
const SPOTS = 8;

/** The policies that no longer give their stored rows, by their numbers. Those in `skipped` are run again anyway. */
export async function spotCheck(
  dir: string,
  { plan, baseDir }: Study,
  skipped: readonly number[],
  jobs: number,
): Promise<Map<number, Cause>> {
  const stale = new Map<number, Cause>();
  const outside = [...plan.signatures.keys()].filter(
    (policy) => !isBuiltIn(plan.scenario.policies[policy]) && !skipped.includes(policy),
  );
  if (outside.length === 0) return stale;
  const stored = new Map(outside.map((policy) => [policy, [] as [unit: number, ...Outcome][]]));
  await visitStoredRuns(dir, plan, (unit, policy, run) => {
    if (!isFailure(run[0])) stored.get(policy)?.push([unit, ...outcomeOf(run)]);
  });
  const spots = new Map<number, Map<number, Outcome>>();
  for (const [policy, runs] of stored) {
    for (let spot = 0; spot < SPOTS && runs.length > 0; spot++) {
      const [unit, ...outcome] = runs[Math.round((spot * (runs.length - 1)) / (SPOTS - 1))];
      spots.set(unit, (spots.get(unit) ?? new Map()).set(policy, outcome));
    }
  }
  const units = new Map([...spots.keys()].map((unit) => [unitKey(unitAt(plan, unit)), unit]));
  const compare = ({ lines }: BatchResult): void => {
    for (const { key, runs } of lines.split("\n").filter(Boolean).map(decodeRecord)) {
      for (const [policy, before] of spots.get(units.get(key)!)!) {
        const run = runs.get(plan.signatures[policy])!;
        // A time limit says more of the machine than of the policy.
        if (run[0] === "timed out" || stale.has(policy) || isAlike(before, outcomeOf(run))) continue;
        stale.set(policy, causeOf(plan, units.get(key)!, policy, before, run));
      }
    }
  };
  const work = {
    units: [...spots.keys()],
    policiesOf: (unit: number) => [...spots.get(unit)!.keys()].sort((a, b) => a - b),
  };
  await runUnits({ plan, baseDir, isolated: outside }, work, jobs, compare, () => {});
  return stale;
}

type Outcome = [makespan: number | null, work: number | null, guarantee: number | null];

function outcomeOf([, makespan, , guarantee, work]: RunRecord): Outcome {
  return [makespan, work, guarantee];
}

function isAlike(a: Outcome, b: Outcome): boolean {
  return a.every((value, i) => value === b[i] || (value !== null && b[i] !== null && isSame(value, b[i])));
}

function causeOf(plan: Plan, unit: number, policy: number, [before]: Outcome, run: RunRecord): Cause {
  const { setting, replicate, processors } = unitAt(plan, unit);
  const [{ name }, [status, makespan]] = [plan.scenario.policies[policy], run];
  const now =
    makespan === null
      ? `is ${status} (${run[6].slice(0, 200)})`
      : makespan === before
        ? "gives other work or another guarantee"
        : `gives ${makespan}, not ${before ?? "a refusal"}`;
  const text = `policy ${quote(name!)}: run again on ${instanceId(setting, replicate)}, m = ${processors}, it ${now}. Something that it uses has changed, or it is not repeatable`;
  return { text, edited: name };
}
