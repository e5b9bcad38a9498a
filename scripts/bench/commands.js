// Whole commands, start-up included.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeInstanceJson } from "#dist/formats/write";
import { writeAtomically } from "#dist/system/atomic";
import { CLI, FAMILIES, inScratch, instanceOf, interleaved, printTable, runNode } from "./common.js";

export default () =>
  inScratch(async (dir) => {
    let files = 0;
    const save = (text) => (writeAtomically(join(dir, `${++files}.json`), text), `${files}.json`);
    const instance = (graph, tasks, m) => save(writeInstanceJson(instanceOf(graph, tasks, m, 0), m));
    const study = (tasks, scenario) => [
      "run",
      save(JSON.stringify({ ...scenario, workloads: [{ graph: { type: "layered", tasks } }] })),
      "--force",
    ];
    const node = (args) => () => runNode(dir, args);
    const rows = [];
    async function beside(name, args, peerName, peerArgs, rounds) {
      const [own, peer] = await interleaved(rounds, [node(args), node(peerArgs)]);
      rows.push([name, own / 1000, peerName, peer / 1000, own / peer]);
    }

    writeFileSync(join(dir, "empty.js"), "");
    const ten = instance(FAMILIES.layered, 10, 8);
    await beside("solve, ten tasks", [CLI, "solve", ten], "an empty program", ["empty.js"], 21);
    for (const [replicates, rounds] of [
      [6000, 3],
      [20_000, 1],
    ]) {
      const args = [CLI, ...study(50, { replicates, processors: [8, 32] }), "--jobs"];
      const name = `${(6 * replicates).toLocaleString("en-US")} runs on two threads`;
      await beside(name, [...args, 2], "on one", [...args, 1], rounds);
    }
    printTable(["work", "s", "beside", "s", "ratio"], rows);
  });
