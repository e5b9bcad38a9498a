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

function roundsOf(policy, tasks) {
  if (policy === "cpr" && tasks > 1000) return 0;
  if (SLOW.includes(policy)) return 1;
  return tasks > 1000 ? 7 : 31;
}

/** Each run has an instance of its own, so that it solves the LP afresh. */
function timeOf(policy, tasks, seed) {
  const instance = instanceOf(GRAPHS[policy] ?? FAMILIES.layered, tasks, 64, seed);
  return milliseconds(() => (policy === BOUND ? lowerBound(instance) : simulate(instance, policy)));
}

/** The policies take turns, or the first would pay for compiling the code that all of them share. */
async function columnOf(policies, tasks) {
  const times = policies.map(() => []);
  const rounds = policies.map((policy) => roundsOf(policy, tasks));
  for (let seed = 0; seed < Math.max(...rounds); seed++) {
    for (const [index, policy] of policies.entries()) {
      if (seed < rounds[index]) times[index].push(await timeOf(policy, tasks, seed));
    }
  }
  return times.map((own) => (own.length > 0 ? median(own) : "-"));
}

export default async function () {
  const policies = [BOUND, ...Object.keys(POLICY_TYPES).filter((name) => name !== "optimal")];
  const columns = [];
  for (const tasks of [100, 1000, 10_000]) columns.push(await columnOf(policies, tasks));
  const rows = policies.map((policy, index) => [policy, ...columns.map((column) => column[index])]);
  printTable(["ms, with the LP, m = 64", "100 tasks", "1,000", "10,000"], rows);
}
