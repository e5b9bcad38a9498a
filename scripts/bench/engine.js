import { execute } from "#dist/engine/execute";
import { allot } from "#dist/model/instance";
import { listSchedule } from "#dist/scheduling/list";
import { FAMILIES, instanceOf, interleaved, printTable } from "./common.js";

const PROCESSORS = 1024;

/** Wide tasks that seldom fit among narrow ones are what makes a scan of the ready list quadratic. */
const wideAndNarrow = (task) => (task % 2 === 0 ? 513 + (task % 500) : 1 + (task % 7));

const CASES = [
  ["layered", FAMILIES.layered, (task) => 1 + (task % 16)],
  ["chain", { type: "chain" }, () => 4],
  ["100,000 wide and narrow tasks ready at once", { type: "fork-join" }, wideAndNarrow],
  ["all of them ready at once", { type: "independent" }, wideAndNarrow],
];

export default async function () {
  const rows = [];
  for (const [name, graph, sizeOf] of CASES) {
    const runs = [100_000, 1_000_000].map((tasks) => {
      const instance = instanceOf(
        graph.type === "fork-join" ? { ...graph, stages: tasks / 100_000 } : graph,
        tasks,
        PROCESSORS,
        0,
      );
      const allotment = allot(instance, sizeOf);
      return () => execute(instance, listSchedule(instance, allotment));
    });
    runs[0]();
    const [small, large] = await interleaved(5, runs);
    rows.push([name, small, large, large / small]);
  }
  printTable(["graph", "100,000 tasks, ms", "1,000,000 tasks, ms", "growth"], rows);
}
