// optimal and refined against the native CP-SAT. ALLOT_CP_SAT names a Python that has OR-Tools.
import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { simulate } from "allot-sim";
import { sum } from "#dist/base/arrays";
import { execute } from "#dist/engine/execute";
import { perTask, withDurations } from "#dist/model/instance";
import { spansOf } from "#dist/model/schedule";
import { usefulSizesOf } from "#dist/model/speedup/sizes";
import { generate } from "#dist/workloads/generate";
import { SequenceScheduler, timedTasks } from "#dist/scheduling/sequence";
import { FAMILIES, printTable } from "./common.js";

const MODEL = fileURLToPath(new URL("cp-sat.py", import.meta.url));
const WORKERS = 8;
/** CP-SAT needs whole times. They are rounded up to this share of the bound. */
const GRAIN = 1e-4;

const CONTESTS = [
  { policy: "optimal", tasks: 16, processors: 16, peers: [{ name: "CP-SAT", cpuSeconds: 60 }] },
  {
    policy: "refined",
    tasks: 100,
    processors: 32,
    peers: [
      { name: "CP-SAT", cpuSeconds: 30 },
      { name: "CP-SAT, from the schedule of refined", cpuSeconds: 30, isHinted: true },
    ],
  },
];

const python = process.env.ALLOT_CP_SAT;

/** Starts the tasks in the order and on the sizes of a schedule, each as soon as it can. The result is validated. */
function replay(instance, tasks) {
  const order = timedTasks(instance).sort((a, b) => tasks[a].start - tasks[b].start);
  return execute(instance, new SequenceScheduler({ order, allotment: tasks.map((task) => task.processors) }));
}

/** `ours` gives it the bound and, if it is hinted, a first schedule. */
function askPeer(instance, ours, { cpuSeconds, isHinted }) {
  const lengthOf = (task, size) => Math.ceil(instance.time(task, size) / (GRAIN * ours.lowerBound));
  const modes = instance.ids.map((_, task) =>
    usefulSizesOf(instance, task).map((size) => ({ size, length: lengthOf(task, size) })),
  );
  const lengths = perTask(instance, (task) => lengthOf(task, ours.tasks[task].processors));
  const { start, finish, processors } = spansOf(replay(withDurations(instance, lengths), ours.tasks));
  const problem = {
    processors: instance.processors,
    modes,
    edges: [...instance.graph.edges()],
    bound: Math.floor(1 / GRAIN),
    horizon: sum(modes.map((own) => own.at(-1).length)),
    hint:
      isHinted && modes.map((_, task) => ({ start: start[task], finish: finish[task], processors: processors[task] })),
    workers: WORKERS,
    wallSeconds: cpuSeconds / Math.min(WORKERS, availableParallelism()),
  };
  const { status, stdout, stderr, error } = spawnSync(python, [MODEL], {
    input: JSON.stringify(problem),
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${python} failed: ${error?.message ?? stderr}`);
  const { tasks, ...answer } = JSON.parse(stdout);
  // Replaying it on the true times gives back what the rounding took.
  return { ...answer, ratio: tasks && replay(instance, tasks).makespan / ours.lowerBound };
}

function summary(runs, ours) {
  const range = (values, digits) =>
    [Math.min(...values), Math.max(...values)].map((x) => x.toFixed(digits)).join(" to ");
  const ratios = runs.flatMap(({ ratio }) => ratio ?? []);
  const proofs = runs.filter(({ proven }) => proven).map(({ seconds }) => seconds);
  const wins = runs.filter(({ ratio }, index) => ratio < ours[index].ratio * (1 - GRAIN));
  return [
    ratios.length,
    proofs.length,
    proofs.length > 0 ? range(proofs, 1) : "",
    ratios.length > 0 ? (sum(ratios) / ratios.length).toFixed(3) : "",
    runs === ours ? "" : wins.length,
    sum(runs.map(({ seconds }) => seconds)) / runs.length,
  ];
}

export default async function () {
  if (!python) {
    console.error("Set ALLOT_CP_SAT to a Python that has OR-Tools, such as that of conda-forge's ortools-python.");
    process.exit(2);
  }
  const rows = [];
  let version;
  for (const { policy, tasks, processors, peers } of CONTESTS) {
    const ours = [];
    const theirs = peers.map(() => []);
    for (const type of Object.keys(FAMILIES)) {
      for (const replicate of [1, 2, 3]) {
        const instance = generate({ graph: { type, tasks }, processors, seed: "bench", replicate });
        const began = process.cpuUsage();
        const result = await simulate(instance, policy);
        ours.push({ ...result, seconds: sum(Object.values(process.cpuUsage(began))) / 1e6 });
        peers.forEach((peer, index) => theirs[index].push(askPeer(instance, result, peer)));
      }
    }
    rows.push([policy, tasks, ...summary(ours, ours)]);
    peers.forEach(({ name }, index) => rows.push([name, tasks, ...summary(theirs[index], ours)]));
    ({ version } = theirs[0][0]);
  }
  const header = ["tasks", "solved, of 9", "proven", "CPU s of a proof", "mean ratio", "beats ours", "mean CPU s"];
  printTable([`OR-Tools ${version}`, ...header], rows);
}
