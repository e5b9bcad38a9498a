// The exact bound with three resources that all bind, against HiGHS on the LP with a column for each segment.
import { lowerBound } from "allot-sim";
import { check } from "#dist/allotment/certificate";
import { createProgram } from "#dist/allotment/program";
import { parseLimitSpec } from "#dist/workloads/limit-spec";
import { FAMILIES, instanceOf, printTable } from "./common.js";
import { race, warmUp } from "./peer.js";

const TASKS = 1000;
const MACHINES = [16, 64, 128];
const INSTANCES = 3;

const DEMANDS = {
  memory: { base: { uniform: [0, 8] }, perProcessor: 0.1 },
  gpu: { choice: [0, 0, 1, 2] },
  licence: { choice: [0, 0, 0, 1] },
};
const NAMES = Object.keys(DEMANDS);
/** How far each resource is too small for the solution that ignores them all. */
const OVERLOAD = 1.3;

/** The capacities are fitted to the instance. With fixed ones, the scarcest resource would be the only one to bind. */
async function boundByAll(graph, tasks, processors, seed) {
  const limits = parseLimitSpec({ resources: DEMANDS }, "limits");
  const on = ([memory, gpu, licence]) =>
    instanceOf(graph, tasks, processors, seed, { limits, machine: { memory, resources: { gpu, licence } } });
  const { value, durations } = await lowerBound(instanceOf(graph, tasks, processors, seed));
  // On this machine every task fits on every size, and all three resources are still scarce.
  const roomy = [8 + 0.1 * processors, 2, 1];
  const { held } = check(createProgram(on(roomy)), { durations });
  const meanUse = held.map((area, index) => (roomy[index] * area) / (processors * value));
  return on(meanUse.map((use, index) => Math.max(roomy[index], use / OVERLOAD)));
}

/** The first seeds on which all three resources have a price. The fitted capacities do not always achieve that. */
async function instancesOf(graph, processors) {
  const found = [];
  for (let seed = 0; found.length < INSTANCES; seed++) {
    const instance = await boundByAll(graph, TASKS, processors, seed);
    const { weights } = (await lowerBound(instance)).certificate;
    const leastWeight = Math.min(...NAMES.map((name) => weights?.[name] ?? 0));
    if (leastWeight > 0) found.push({ instance, leastWeight });
  }
  return found;
}

export default async function (machines = MACHINES) {
  const small = await Promise.all(Object.values(FAMILIES).map((graph) => boundByAll(graph, 100, 32, "warm")));
  await warmUp(small);
  const rows = [];
  for (const processors of machines) {
    for (const [family, graph] of Object.entries(FAMILIES)) {
      const found = await instancesOf(graph, processors);
      const timed = found.map(({ instance }) => instance);
      const { flow, highs, speedup } = await race(timed, "hull", 1);
      rows.push([family, processors, flow, highs, speedup, Math.min(...found.map(({ leastWeight }) => leastWeight))]);
    }
  }
  printTable(["family", "m", "flow, ms", "HiGHS, ms", "times as fast", "least weight"], rows);
}
