import { lowerBound, simulate } from "allot-sim";
import { POLICY_TYPES } from "#dist/policies/registry";
import { FAMILIES, instanceOf, median, milliseconds, printTable } from "./common.js";

const GRAPHS = {
  "series-parallel": { type: "series-parallel" },
  "ludwig-tiwari": { type: "independent" },
  "two-shelves": { type: "independent" },
};
const SLOW = ["refined", "cpr"];
/** What every run pays, whatever its policy. */
const BOUND = "the bound alone";

/** Each run has an instance of its own, so that it solves the LP afresh. */
export default async function () {
  const rows = [];
  for (const policy of [BOUND, ...Object.keys(POLICY_TYPES).filter((name) => name !== "optimal")]) {
    const times = [];
    for (const tasks of policy === "cpr" ? [100, 1000] : [100, 1000, 10_000]) {
      const rounds = SLOW.includes(policy) ? 1 : tasks > 1000 ? 3 : 31;
      const each = [];
      for (let seed = 0; seed < rounds; seed++) {
        const instance = instanceOf(GRAPHS[policy] ?? FAMILIES.layered, tasks, 64, seed);
        each.push(await milliseconds(() => (policy === BOUND ? lowerBound(instance) : simulate(instance, policy))));
      }
      times.push(median(each));
    }
    rows.push([policy, times[0], times[1], times[2] ?? "-"]);
  }
  printTable(["ms, with the LP, m = 64", "100 tasks", "1,000", "10,000"], rows);
}
