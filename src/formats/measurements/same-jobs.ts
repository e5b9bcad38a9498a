// One job may be spelt in several ways: `sample=A` in a log, `{s}` in a pattern, or just `A` in a path.
import { groupBy } from "../../base/arrays.js";
import type { Measurement } from "./measurement.js";

const spellingOf = ({ wildcards = {} }: Measurement): string => Object.keys(wildcards).join(" ");
const hasNames = (measurement: Measurement): boolean => !spellingOf(measurement).includes("#");

/** Gives one key to the measurements that have the same rule and values, under different names for the values. */
export function withOneSpelling(measurements: readonly Measurement[]): readonly Measurement[] {
  const withValues = measurements.filter((each) => each.kind !== undefined && spellingOf(each) !== "");
  if (new Set(withValues.map(spellingOf)).size <= 1) return measurements;
  const jobOf = ({ kind, wildcards }: Measurement): string => JSON.stringify([kind, Object.values(wildcards!).sort()]);
  const leaders = new Map<Measurement, Measurement>();
  for (const alike of groupBy(withValues, jobOf).values()) {
    if (!areOneJob(alike)) continue;
    const leader = alike.find(hasNames) ?? alike[0];
    for (const each of alike) if (each.key !== leader.key) leaders.set(each, leader);
  }
  return measurements.map((each) => {
    const leader = leaders.get(each);
    return leader ? { ...each, key: leader.key, wildcards: leader.wildcards } : each;
  });
}

/** Two keys in one spelling are two jobs, such as the pairs (A, B) and (B, A). */
function areOneJob(alike: readonly Measurement[]): boolean {
  const bySpelling = [...groupBy(alike, spellingOf).values()];
  return bySpelling.every(([first, ...others]) => others.every(({ key }) => key === first.key));
}
