// The policies that resize, beside adaptive. The LP is solved beforehand.
import { simulate } from "allot-sim";
import { FAMILIES, instanceOf, milliseconds, printTable } from "./common.js";

export default async function () {
  const rows = [];
  for (const [name, graph] of Object.entries(FAMILIES)) {
    const instance = instanceOf(graph, 100_000, 1024, 1);
    await simulate(instance, "adaptive", { gap: 0.01 });
    const row = [name];
    for (const policy of ["adaptive", "lp-filling", "equipartition", "greedy-filling"]) {
      row.push((await milliseconds(() => simulate(instance, policy, { gap: 0.01 }))) / 1000);
    }
    rows.push([...row, row[2] / row[1]]);
  }
  printTable(
    [
      "100,000 tasks, m = 1,024",
      "adaptive, s",
      "lp-filling, s",
      "equipartition, s",
      "greedy-filling, s",
      "lp-filling / adaptive",
    ],
    rows,
  );
}
