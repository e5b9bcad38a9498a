// The tight bound by size, and what optimal proves.
import { generate, lowerBound, simulate, tightBound } from "allot-sim";
import { FAMILIES, instanceOf, median, milliseconds, printTable } from "./common.js";

async function secondsOf(bound, graph, tasks, m) {
  const times = [];
  for (let seed = 0; seed < (tasks > 100 ? 1 : 9); seed++) {
    const instance = instanceOf(graph, tasks, m, seed);
    times.push(await milliseconds(() => bound(instance)));
  }
  return median(times) / 1000;
}

export default async function () {
  const rows = [];
  for (const [tasks, m] of [
    [100, 32],
    [400, 64],
    [2500, 256],
    [25_000, 256],
  ]) {
    const row = [tasks, m];
    for (const graph of Object.values(FAMILIES)) row.push(await secondsOf(tightBound, graph, tasks, m));
    row.push(await secondsOf(lowerBound, FAMILIES.layered, tasks, m));
    rows.push(row);
  }
  printTable(["tasks", "m", ...Object.keys(FAMILIES).map((name) => `${name}, s`), "LP bound, layered, s"], rows);

  const proofs = [];
  for (const tasks of [14, 16]) {
    const runs = [];
    for (const type of Object.keys(FAMILIES)) {
      for (let replicate = 1; replicate <= 7; replicate++) {
        const instance = generate({ graph: { type, tasks }, processors: 16, seed: "bench", replicate });
        const began = performance.now();
        runs.push({ ...(await simulate(instance, "optimal")), seconds: (performance.now() - began) / 1000 });
      }
    }
    const seconds = runs.map((run) => run.seconds);
    proofs.push([
      tasks,
      `${runs.filter(({ proven }) => proven).length} of ${runs.length}`,
      median(seconds),
      Math.max(...seconds),
    ]);
  }
  printTable(["optimal, tasks", "proven", "median, s", "longest, s"], proofs);
}
