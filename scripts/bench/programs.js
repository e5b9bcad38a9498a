// One rule as a module and as a program in Python, in whole studies.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { CLI, inScratch, interleaved, printTable, runNode } from "./common.js";

const STUDIES = [
  { mode: "allotment", replicates: 10_000, tasks: 100, processors: 32, rounds: 3 },
  { mode: "online", replicates: 10_000, tasks: 100, processors: 32, rounds: 1 },
  { mode: "allotment", replicates: 20, tasks: 500, processors: 7500, rounds: 3 },
];

const POLICIES = {
  module: { module: "./modes.mjs" },
  compact: { command: ["python3", "modes.py"], compact: true },
  full: { command: ["python3", "modes.py"] },
};

const count = (number) => number.toLocaleString("en-US");

function makespansOf(dir, name) {
  const rows = parse(readFileSync(join(dir, "results", name, "runs.csv")), { columns: true });
  return rows.map(({ makespan }) => makespan).join();
}

export default () =>
  inScratch(async (dir) => {
    cpSync(new URL("../../examples", import.meta.url), dir, { recursive: true });
    const names = Object.keys(POLICIES);
    const rows = [];
    for (const { mode, replicates, tasks, processors, rounds } of STUDIES) {
      const workloads = [{ graph: { type: "layered", tasks } }];
      for (const name of names) {
        const policies = [{ ...POLICIES[name], options: { mode } }];
        writeFileSync(join(dir, `${name}.json`), JSON.stringify({ replicates, processors, policies, workloads }));
      }
      const studies = names.map((name) => () => runNode(dir, [CLI, "run", `${name}.json`, "--force"]));
      const [module, compact, full] = (await interleaved(rounds, studies)).map((time) => time / 1000);
      if (new Set(names.map((name) => makespansOf(dir, name))).size > 1) throw new Error("the makespans differ");
      const study = `${count(replicates)} × ${tasks} tasks, m = ${count(processors)}, ${mode}`;
      rows.push([study, module, compact, compact / module, full, full / module]);
    }
    printTable(["study", "JavaScript, s", "Python with compact, s", "ratio", "without, s", "ratio"], rows);
  });
