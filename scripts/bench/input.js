import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readWorkflow } from "#dist/formats/read";
import { EDGE_SPELLINGS, SPELLINGS, TIME_SPELLINGS } from "../../test/support/spellings.js";
import { FAMILIES, inScratch, instanceOf, interleaved, printTable } from "./common.js";

const SIZES = [10_000, 100_000];

export default () =>
  inScratch(async (dir) => {
    const rows = [];
    const add = async (name, actions) => {
      actions[0]();
      const [small, large] = await interleaved(5, actions);
      rows.push([name, small, large, large / small]);
    };
    for (const [name, graph] of Object.entries(FAMILIES)) {
      await add(
        `generate ${name}`,
        SIZES.map((tasks) => () => instanceOf(graph, tasks, 64, 0)),
      );
    }
    for (const [name, write] of Object.entries({ ...SPELLINGS, ...TIME_SPELLINGS, ...EDGE_SPELLINGS })) {
      // A matrix has a cell for each pair of tasks.
      const sizes = name === "matrix.csv" ? [1000, 3162] : SIZES;
      const readers = sizes.map((tasks) => {
        const instance = instanceOf(FAMILIES.layered, tasks, 64, 0);
        const times = instance.ids.map((_, task) => Number(instance.time(task, 1).toFixed(2)));
        const file = join(dir, `${tasks}-${name}`);
        writeFileSync(file, write({ times, edges: [...instance.graph.edges()] }));
        return () => readWorkflow(file, {}, () => {});
      });
      await add(`read ${name}`, readers);
    }
    await add(
      "JSON.parse of own.json",
      SIZES.map((tasks) => () => JSON.parse(readFileSync(join(dir, `${tasks}-own.json`), "utf8"))),
    );
    printTable(["job", "10,000 tasks, ms", "100,000 tasks, ms", "growth"], rows);
    console.log("The matrices have 1,000 and 3,162 tasks, which is ten times the input.");
  });
