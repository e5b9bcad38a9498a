import { FAMILIES, instanceOf, printTable } from "./common.js";
import { race, warmUp } from "./peer.js";

const CASES = [
  ["chain", { type: "chain" }],
  ["independent", { type: "independent" }],
  ["fork-join, 10 stages", { type: "fork-join", stages: 10 }],
  ["series-parallel", { type: "series-parallel" }],
  ["dense layered", { type: "layered", density: 1 }],
  ["dense erdos-renyi, p = 0.1", { type: "erdos-renyi", probability: 0.1 }],
  ["identical tasks, layered", FAMILIES.layered, { time: 10, d: 0.5 }],
  ["relaxed curve, layered", FAMILIES.layered, {}, "relaxed"],
  ["relaxed curve, chain", { type: "chain" }, {}, "relaxed"],
];

export default async function () {
  const rows = [];
  for (const [name, graph, times, curve = "hull"] of CASES) {
    const draw = (tasks, processors) => [0, 1, 2].map((seed) => instanceOf(graph, tasks, processors, seed, times));
    await warmUp(draw(100, 32), curve);
    rows.push([name, (await race(draw(100, 32), curve, 5)).speedup, (await race(draw(1000, 64), curve, 1)).speedup]);
  }
  printTable(["times as fast as HiGHS", "100 tasks, m = 32", "1,000 tasks, m = 64"], rows);
}
