import { FAMILIES, geometricMean, instanceOf, printTable } from "./common.js";
import { race, warmUp } from "./peer.js";

const SIZES = [
  { tasks: 100, processors: 32, seeds: 15, rounds: 5 },
  { tasks: 1000, processors: 64, seeds: 5, rounds: 3 },
  { tasks: 3000, processors: 128, seeds: 3, rounds: 1 },
];

export default async function () {
  await warmUp(Object.values(FAMILIES).map((graph) => instanceOf(graph, 100, 32, "warm")));
  const rows = [];
  let error = 0;
  for (const { tasks, processors, seeds, rounds } of SIZES) {
    const speedups = [];
    for (const [name, graph] of Object.entries(FAMILIES)) {
      const result = await race(
        Array.from({ length: seeds }, (_, seed) => instanceOf(graph, tasks, processors, seed)),
        "hull",
        rounds,
      );
      rows.push([name, tasks, processors, result.flow, result.highs, result.speedup]);
      speedups.push(result.speedup);
      error = Math.max(error, result.error);
    }
    rows.push(["geometric mean", tasks, processors, "", "", geometricMean(speedups)]);
  }
  printTable(["family", "tasks", "m", "flow, ms", "HiGHS, ms", "times as fast"], rows);
  console.log(`Largest relative difference from HiGHS: ${error.toExponential(0)}`);
}
