// Inputs on which a careless queue or search takes quadratic time. Each is run at one size and at ten times that size.
import { createInstance, generate, lowerBound, simulate } from "allot-sim";
import { randomStream } from "#dist/base/random";
import { interleaved, printTable } from "./common.js";

const ROUNDS = 7;

const hardToFit = (tasks) =>
  generate({
    graph: { type: "independent", tasks },
    processors: 64,
    sizes: { min: { uniform: [1, 64] } },
    memory: { uniform: [0, 400] },
    memoryLimit: 1000,
  });

const deepFrom = (first) => (tasks) =>
  generate({
    graph: { type: "layered", tasks, width: 0.2 },
    processors: 64,
    release: { uniform: [first, first + 100] },
  });

const oneReleasedTask = (processors) =>
  createInstance({ processors, tasks: [{ id: "a", time: 100, law: { type: "power", d: 0.5 }, release: 1 }] });

const seriesParallel = (tasks) => generate({ graph: { type: "series-parallel", tasks }, processors: 1024 });

/** Between a fork and a join lie two branches, each of four smaller fork-joins in a row. */
function nestedForkJoins(size) {
  const edges = [];
  const link = (from, to) => edges.push([`t${from}`, `t${to}`]);
  function split(first, end, parts) {
    const border = (part) => first + Math.floor((part * (end - first)) / parts);
    return Array.from({ length: parts }, (_, part) => [border(part), border(part + 1)]).filter(([a, b]) => a < b);
  }
  function forkJoin(first, end) {
    if (end - first < 4) {
      for (let task = first + 1; task < end; task++) link(task - 1, task);
      return;
    }
    for (const branch of split(first + 1, end - 1, 2)) {
      let before = first;
      for (const [from, to] of split(...branch, 4)) {
        link(before, from);
        forkJoin(from, to);
        before = to - 1;
      }
      link(before, end - 1);
    }
  }
  forkJoin(0, size);
  const random = randomStream("nested");
  const tasks = Array.from({ length: size }, (_, task) => ({
    id: `t${task}`,
    time: 1 + 99 * random(),
    law: { type: "power", d: 0.1 + 0.85 * random() },
  }));
  return createInstance({ processors: 1024, tasks, edges });
}

const CASES = [
  ["6,000 independent tasks with least sizes and memory", hardToFit, 6000, ["greedy", "jansen-zhang", "fair"]],
  ["3,600 tasks in a deep graph, released from 1,000,000 on", deepFrom(1e6), 3600, ["the bound"]],
  ["the same, released from 0 on", deepFrom(0), 3600, ["the bound"]],
  ["one task with a release, m = 2,048", oneReleasedTask, 2048, ["cpr", "bicpa"]],
  ["300 tasks in nested fork-joins", nestedForkJoins, 300, ["cpa", "mcpa"]],
  ["300 tasks in a random series-parallel graph", seriesParallel, 300, ["cpa"]],
];

export default async function () {
  const rows = [];
  for (const [name, make, size, policies] of CASES) {
    const instances = [make(size), make(10 * size)];
    for (const policy of policies) {
      const runs = instances.map(
        (instance) => () => (policy === "the bound" ? lowerBound(instance) : simulate(instance, policy)),
      );
      const [small, large] = await interleaved(ROUNDS, runs);
      rows.push([name, policy, small, large, large / small]);
    }
  }
  printTable(["input", "work", "ms", "ten times as large, ms", "growth"], rows);
}
