import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Instance } from "#dist/model/instance";
import { formatTable } from "#dist/report/tables/format";
import { parseGraph } from "#dist/workloads/graphs";
import { generateTasks } from "#dist/workloads/tasks";

export const CLI = fileURLToPath(import.meta.resolve("#dist/cli/main"));

export const FAMILIES = {
  layered: { type: "layered", density: 1, maxParents: 4 },
  "erdos-renyi": { type: "erdos-renyi", edgesPerTask: 5 },
  "in-tree": { type: "in-tree", reach: 40 },
};

export function instanceOf(
  graph,
  tasks,
  processors,
  seed,
  { time = { uniform: [1, 100] }, d = { uniform: [0.1, 0.95] }, limits, machine } = {},
) {
  const spec = { graph: parseGraph({ ...graph, tasks }, "graph"), time, law: { type: "power", value: d }, ...limits };
  return Instance.on(generateTasks(spec, `bench/${seed}`), processors, machine);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export async function milliseconds(action) {
  const began = performance.now();
  await action();
  return performance.now() - began;
}

/**
 * The median time of each action, taken in turns so that a slow spell of the machine hits all alike.
 * No collection is forced between them. It would discard compiled code, slow a short run, and hide growth.
 */
export async function interleaved(rounds, actions) {
  const times = actions.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, action] of actions.entries()) {
      times[index].push(await milliseconds(action));
    }
  }
  return times.map(median);
}

const REPORT_PEAK = `data:text/javascript,import{isMainThread as m}from"node:worker_threads";if(m)process.on("exit",()=>console.error("\\npeak",process.resourceUsage().maxRSS))`;

/** Runs the command, and returns its output and its peak memory in MB. */
export function allot(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, CLI, ...args.map(String)], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return { stdout, peak: Number(/peak (\d+)/.exec(stderr)[1]) / 1024 };
}

/** Variables such as NODE_EXTRA_CA_CERTS slow every start of Node alike, and would flatter a ratio. So it has none. */
export function runNode(cwd, args) {
  const options = { cwd, env: { PATH: process.env.PATH }, stdio: ["ignore", "ignore", "pipe"] };
  const { status, stderr } = spawnSync(process.execPath, args.map(String), options);
  if (status !== 0) throw new Error(stderr);
}

export async function inScratch(action) {
  const dir = mkdtempSync(join(tmpdir(), "allot-bench-"));
  try {
    await action(dir);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

export function printTable(header, rows) {
  const show = (cell) =>
    typeof cell === "string"
      ? cell
      : cell >= 1000 || Number.isInteger(cell)
        ? Math.round(cell).toLocaleString("en-US")
        : cell.toPrecision(3);
  console.log(formatTable({ header, rows: rows.map((row) => row.map(show)), labelColumns: 1 }, "markdown"));
}
