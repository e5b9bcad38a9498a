import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { readWorkflow } from "#dist/formats/read";
import { EDGE_SPELLINGS, SPELLINGS, TIME_SPELLINGS } from "../../test/support/spellings.js";
import { FAMILIES, inScratch, instanceOf, interleaved, printTable } from "./common.js";

const SIZES = [10_000, 100_000];

const PROCESSES = ["FASTQC", "TRIM", "ALIGN", "SORT", "CALL"];
const GRAPH = `digraph dag {
  source [shape=point, label="", xlabel="Channel.fromPath"];
  ${PROCESSES.map((name) => `${name} [label="${name}"];`).join(" ")}
  source -> ${PROCESSES.join(" -> ")};
}`;

/** As Nextflow writes it. */
function durationText(seconds) {
  return seconds < 60 ? `${seconds.toFixed(1)}s` : `${Math.floor(seconds / 60)}m ${Math.floor(seconds % 60)}s`;
}

/**
 * A trace with Nextflow's default columns, in which each sample passes through all processes. Its figures are spread
 * as widely as a real run's, since the reader is quicker on those that it has seen.
 */
function traceOf(tasks) {
  const random = seedrandom("trace");
  const figure = (most) => (1 + most * random()).toFixed(1);
  let clock = 0;
  const rows = Array.from({ length: tasks }, (_, task) => {
    const step = task % PROCESSES.length;
    const time = Math.exp(9 * random());
    const submitted = step === 0 ? task + random() : clock;
    clock = submitted + time + 2;
    return {
      task_id: task + 1,
      hash: `ab/${task.toString(16).padStart(6, "0")}`,
      native_id: 5000 + task,
      name: `${PROCESSES[step]} (s${Math.floor(task / PROCESSES.length)})`,
      status: "COMPLETED",
      exit: 0,
      submit: new Date(Date.UTC(2024, 0) + 1000 * submitted).toISOString().replace("T", " ").replace("Z", ""),
      duration: durationText(time + 1),
      realtime: durationText(time),
      "%cpu": `${figure(800)}%`,
      peak_rss: `${figure(1000)} MB`,
      peak_vmem: "12.1 GB",
      rchar: "1.2 GB",
      wchar: "300.5 MB",
    };
  });
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join("\t")).join("\n");
}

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
    const graph = join(dir, "dag.dot");
    writeFileSync(graph, GRAPH);
    const traces = SIZES.map((tasks) => join(dir, `${tasks}-trace.txt`));
    traces.forEach((file, index) => writeFileSync(file, traceOf(SIZES[index])));
    await add(
      "read a Nextflow trace",
      traces.map((file) => () => readWorkflow(file, {}, () => {})),
    );
    await add(
      "join a Nextflow trace to its graph",
      traces.map((file) => () => readWorkflow(graph, { scaling: file }, () => {})),
    );
    await add(
      "JSON.parse of own.json",
      SIZES.map((tasks) => () => JSON.parse(readFileSync(join(dir, `${tasks}-own.json`), "utf8"))),
    );
    printTable(["job", "10,000 tasks, ms", "100,000 tasks, ms", "growth"], rows);
    console.log("The matrices have 1,000 and 3,162 tasks, which is ten times the input.");
  });
