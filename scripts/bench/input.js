import { join } from "node:path";
import { writeAtomically } from "#dist/formats/text/atomic";
import { readWorkflow } from "#dist/formats/read";
import { writeDot, writeInstanceJson } from "#dist/formats/write";
import { FAMILIES, inScratch, instanceOf, interleaved, printTable } from "./common.js";

const SIZES = [100_000, 1_000_000];

/** Writers of the formats that the product only reads. */
function foreign(head, line, tail = "") {
  return function* (instance) {
    yield head;
    for (let task = 0; task < instance.size; task++) {
      yield line(task, instance.time(task, 1).toFixed(3), instance.graph);
    }
    yield tail;
  };
}
const each = (tasks, show) => Array.from(tasks, show);

const WRITERS = {
  json: writeInstanceJson,
  dot: writeDot,
  wfformat: foreign(
    '{"workflow":{"tasks":[',
    (task, time, graph) =>
      (task > 0 ? ",\n" : "") +
      JSON.stringify({ name: `t${task}`, runtime: +time, parents: each(graph.predecessors(task), (p) => `t${p}`) }),
    "]}}",
  ),
  daggen: foreign(
    "NODE_COUNT 0\n",
    (task, time, graph) => `NODE ${task} ${graph.successors(task).join() || "-"} COMPUTATION ${time}\n`,
  ),
  stg: foreign(
    "1\n",
    (task, time, graph) => `${task} ${time} ${graph.predecessors(task).length} ${graph.predecessors(task).join(" ")}\n`,
  ),
  dax: foreign(
    "<adag>",
    (task, time, graph) =>
      `<job id="${task}" runtime="${time}"/><child ref="${task}">${each(graph.predecessors(task), (p) => `<parent ref="${p}"/>`).join("")}</child>\n`,
    "</adag>",
  ),
  csv: foreign("id,p1,p2\n", (task, time) => `${task},${time},${time}\n`),
};
const csvEdges = foreign("from,to\n", (task, _, graph) =>
  each(graph.predecessors(task), (p) => `${p},${task}\n`).join(""),
);

export default () =>
  inScratch(async (dir) => {
    const rows = [];
    const add = async (name, actions) => {
      actions[0]();
      const [small, large] = await interleaved(3, actions);
      rows.push([name, small / 1000, large / 1000, large / small]);
    };
    for (const [name, graph] of Object.entries({ ...FAMILIES, "series-parallel": { type: "series-parallel" } })) {
      await add(
        `generate ${name}`,
        SIZES.map((tasks) => () => instanceOf(graph, tasks, 64, 0)),
      );
    }
    for (const [format, write] of Object.entries(WRITERS)) {
      const readers = SIZES.map((tasks) => {
        const instance = instanceOf(FAMILIES.layered, tasks, 64, 0);
        const [file, edges] = [join(dir, `${tasks}`), format === "csv" ? join(dir, `${tasks}-edges`) : undefined];
        writeAtomically(file, write(instance));
        if (edges) writeAtomically(edges, csvEdges(instance));
        return () => readWorkflow(file, { edges }, () => {});
      });
      await add(`read ${format}`, readers);
    }
    printTable(["job", "100,000 tasks, s", "1,000,000 tasks, s", "growth"], rows);
  });
