// One run of LIST, beside a bare loop in C++ that makes the same decisions. It needs g++.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { listSchedule, simulate } from "allot-sim";
import { allot, durationsUnder } from "#dist/model/instance";
import { ListTrial } from "#dist/scheduling/list-trial";
import { FAMILIES, inScratch, instanceOf, median, milliseconds, printTable } from "./common.js";

const ROUNDS = 9;
/** Small instances take turns, or the processor would learn one of them by heart. */
const CASES = [
  { tasks: 100, processors: 32, widest: 8, instances: 50, repeats: 100 },
  { tasks: 100_000, processors: 1024, widest: 16, instances: 1, repeats: 5 },
];

function problemText({ instance, sizes, durations }) {
  return [
    [instance.size, instance.processors, instance.graph.edgeCount],
    ...Array.from(sizes, (size, task) => [size, durations[task]]),
    ...Array.from(instance.graph.edges()).sort(([a], [b]) => a - b),
  ]
    .map((line) => line.join(" "))
    .join("\n");
}

async function rowOf(program, { tasks, processors, widest, instances, repeats }) {
  const problems = Array.from({ length: instances }, (_, seed) => {
    const instance = instanceOf(FAMILIES.layered, tasks, processors, seed);
    const sizes = allot(instance, (task) => 1 + (task % widest));
    const policy = { name: "list", plan: (view) => listSchedule(view, sizes) };
    return { instance, sizes, policy, durations: durationsUnder(instance, sizes), trial: new ListTrial(instance) };
  });
  const checked = async ({ instance, policy }) => (await simulate(instance, policy, { gap: 0.01 })).makespan;
  const tried = ({ trial, sizes, durations }) => trial.makespan(sizes, durations);
  const input = `${instances} ${repeats}\n${problems.map(problemText).join("\n")}\n`;

  let makespans = 0;
  for (const problem of problems) makespans += await checked(problem);
  const times = { bare: [], trial: [], checked: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const [total, taken] = execFileSync(program, { input, encoding: "utf8" }).split(" ").map(Number);
    if (Math.abs(total / makespans - 1) > 1e-9) throw new Error(`the bare loop gives ${total}, not ${makespans}`);
    times.bare.push(taken);
    const all = Array(repeats).fill(problems).flat();
    times.trial.push(await milliseconds(() => all.forEach(tried)));
    times.checked.push(
      await milliseconds(async () => {
        for (const problem of all) await checked(problem);
      }),
    );
  }
  const [bare, trial, whole] = Object.values(times).map((own) => (1e6 * median(own)) / (repeats * instances * tasks));
  return [tasks, processors, bare, trial, whole, whole / bare];
}

export default () =>
  inScratch(async (dir) => {
    const program = join(dir, "bare-list");
    execFileSync("g++", ["-O2", "-o", program, fileURLToPath(new URL("bare-list.cpp", import.meta.url))]);
    const rows = [];
    for (const each of CASES) rows.push(await rowOf(program, each));
    printTable(["tasks", "m", "bare loop, ns a task", "trial run", "simulate", "simulate / bare"], rows);
  });
