// Setups of the playground, and policies as its editor would hold them.

export const SETUP = {
  graph: { type: "layered", tasks: 14 },
  processors: 6,
  seed: "3",
  noise: 0,
  rivals: ["jansen-zhang", "greedy"],
  replicates: 4,
};

/** Starts ready tasks in order on `size` processors each, after running `before` in each plan. */
export function ownCode({ name = "mine", size = 1, before = "" } = {}) {
  return `export default {
    name: ${JSON.stringify(name)},
    plan(instance, tools) {
      ${before}
      const waiting = [];
      return {
        decide({ ready, free }) {
          waiting.push(...ready);
          return waiting.splice(0, Math.floor(free / ${size})).map((task) => ({ task, processors: ${size} }));
        },
      };
    },
  };`;
}

/** A built-in policy under another name, which obeys every limit. */
export function wrapping(type, name = "mine") {
  return `import { createPolicy } from "allot-sim/core";
    export default createPolicy(${JSON.stringify(type)}, {}, ${JSON.stringify(name)});`;
}

export function fileOf(json, name = "case.json") {
  return { name, text: typeof json === "string" ? json : JSON.stringify(json, null, 1) };
}

/** Its tables are shorter than any machine of its study. */
export const TABLES = {
  processors: 6,
  tasks: [
    { id: "a", times: [8, 5] },
    { id: "b", times: [6, 3] },
    { id: "c", times: [9, 5] },
    { id: "d", time: 4 },
  ],
  edges: [["a", "c"]],
};

/** It needs 4 processors, and its formula gives no time on more than 9. */
export const LIMITED = {
  memory: 100,
  resources: { gpu: 2 },
  failureRate: 0.02,
  tasks: [
    { id: "a", time: 30, law: { type: "formula", expression: "1 - l / 9.5" }, memory: 60, release: 5 },
    { id: "b", time: 20, law: { type: "amdahl", s: 0.1 }, memory: 60, sizes: [4, 8], release: 7 },
    { id: "c", time: 10, law: { type: "power", d: 0.7 }, resources: { gpu: 2 }, release: 5 },
    { id: "d", time: 15, law: { type: "power", d: 0.9 }, resources: { gpu: 1 }, failures: 2, release: 6 },
  ],
  edges: [["a", "d"]],
};
