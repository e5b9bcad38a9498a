// The LP in which each task mixes its allowed sizes, written out as text for HiGHS. Of the product it uses only the instance.
import loadSolver from "highs";
import * as assert from "uvu/assert";
import { asUserSees } from "./inside.js";
import { firstStart, tasksOf } from "./oracles.js";

const highs = await loadSolver();

/** With `isTight`, it has an area arc for every two tasks in order, and from every release time. */
export function mixedLpValue(instance, isTight = false) {
  const tasks = tasksOf(instance);
  const unit =
    Math.max(...tasks.map((task) => instance.release(task) + instance.time(task, instance.fastestSize(task)))) / 100 ||
    1;
  const mix = (members, weight) =>
    members
      .flatMap((j) => instance.sizes(j).map((l) => ` - ${(weight(j, l) * instance.time(j, l)) / unit} y${j}_${l}`))
      .join("");
  const view = asUserSees(instance);
  const shares = [
    (_, l) => l / instance.processors,
    ...Object.entries(view.resources)
      .filter(([, capacity]) => capacity > 0)
      .map(
        ([name, capacity]) =>
          (j, l) =>
            view.demand(j, l, name) / capacity,
      ),
  ];
  const area = (from, members, least = 0) => shares.map((share) => `${from}${mix(members, share)} >= ${least / unit}`);
  const rows = tasks.flatMap((j) => [
    `${instance
      .sizes(j)
      .map((l) => `y${j}_${l}`)
      .join(" + ")} = 1`,
    `f${j} - s${j}${mix([j], () => 1)} = 0`,
    `s${j} >= ${instance.release(j) / unit}`,
    `s_end - f${j} >= 0`,
    ...Array.from(instance.graph.predecessors(j), (i) => `s${j} - f${i} >= 0`),
  ]);
  rows.push(...area("s_end", tasks, firstStart(instance)));
  const above = [];
  for (const j of instance.graph.order) {
    above[j] = new Set([...instance.graph.predecessors(j)].flatMap((i) => [i, ...above[i]]));
  }
  const head = (j) => Math.max(...[j, ...above[j]].map((i) => instance.release(i)));
  for (const [v, members] of isTight ? [["_end", tasks], ...tasks.map((j) => [j, [...above[j]]])] : []) {
    for (const r of new Set([0, ...members.map(head)])) {
      rows.push(
        ...area(
          `s${v}`,
          members.filter((j) => head(j) >= r),
          r,
        ),
      );
    }
    for (const u of members) {
      rows.push(
        ...area(
          `s${v} - f${u}`,
          members.filter((j) => above[j].has(u)),
        ),
      );
    }
  }
  const result = highs.solve(`Minimize\n s_end\nSubject To\n${rows.map((row, i) => ` r${i}: ${row}`).join("\n")}\nEnd`);
  assert.is(result.Status, "Optimal");
  return result.ObjectiveValue * unit;
}
