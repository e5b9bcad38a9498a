// refined and optimal against CP-SAT, whose time limit is the CPU time that they took. The peer is installed for this run alone.
import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { check, generate, simulate } from "allot-sim";
import { FAMILIES, inScratch, printTable } from "./common.js";

const PEER = "or-tools-wasm@0.9.1";
const WORKERS = 2;
/** CP-SAT needs whole times. They are rounded up to this share of the bound, so its schedules are valid. */
const GRAIN = 1e-4;

const cpuSeconds = (since) => Object.values(process.cpuUsage(since)).reduce((a, b) => a + b) / 1e6;

/** An interval for each task, whose length and demand follow one chosen size. It is given our bound. */
async function solve({ CpModel, CpSolver }, instance, bound, seconds) {
  const [model, m, unit] = [new CpModel(), instance.processors, GRAIN * bound];
  const tasks = instance.ids.map((_, task) => task);
  const lengths = tasks.map((task) =>
    Array.from({ length: m }, (_, l) => Math.ceil(instance.time(task, l + 1) / unit)),
  );
  const horizon = lengths.reduce((sum, own) => sum + Math.min(...own), 0);
  const makespan = model.newIntVar(Math.floor(1 / GRAIN), horizon, "");
  const jobs = lengths.map((own) => {
    const [start, end] = [0, 1].map(() => model.newIntVar(0, horizon, ""));
    const [length, size] = [model.newIntVar(Math.min(...own), Math.max(...own), ""), model.newIntVar(1, m, "")];
    const work = model.newIntVar(0, m * Math.max(...own), "");
    model.addElement(size.plus(-1), own, length);
    model.addElement(
      size.plus(-1),
      own.map((time, l) => time * (l + 1)),
      work,
    );
    model.add(end.le(makespan));
    return { start, end, size, work, interval: model.newIntervalVar(start, length, end, "") };
  });
  for (const [before, after] of instance.graph.edges()) model.add(jobs[before].end.le(jobs[after].start));
  model.addCumulative(
    jobs.map(({ interval }) => interval),
    jobs.map(({ size }) => size),
    m,
  );
  model.add(
    jobs
      .map(({ work }) => work)
      .reduce((a, b) => a.plus(b))
      .le(makespan.times(m)),
  );
  model.minimize(makespan);
  const solver = new CpSolver();
  const began = process.cpuUsage();
  const status = solver.statusName(await solver.solve(model, { numSearchWorkers: WORKERS, maxTimeInSeconds: seconds }));
  const spent = cpuSeconds(began);
  if (status !== "OPTIMAL" && status !== "FEASIBLE") return { seconds: spent };
  const schedule = jobs.map(({ start, size }, task) => ({
    id: instance.ids[task],
    start: unit * solver.value(start),
    processors: solver.value(size),
  }));
  return { ratio: (await check(instance, schedule)).ratio, proven: status === "OPTIMAL", seconds: spent };
}

function summary(runs) {
  const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
  const ratios = runs.flatMap(({ ratio }) => ratio ?? []);
  return [
    ratios.length,
    runs.filter(({ proven }) => proven).length,
    ratios.length > 0 ? mean(ratios).toFixed(3) : "",
    mean(runs.map(({ seconds }) => seconds)),
  ];
}

export default () =>
  inScratch(async (dir) => {
    execSync(`npm install --prefix . --silent --no-audit --no-fund --ignore-scripts ${PEER}`, { cwd: dir });
    writeFileSync(join(dir, "peer.mjs"), 'export * from "or-tools-wasm/cp-sat";');
    const peer = await import(pathToFileURL(join(dir, "peer.mjs")));
    await solve(peer, generate({ graph: { type: "chain", tasks: 3 }, processors: 2 }), 1, 1);
    const rows = [];
    for (const [policy, tasks, processors, factors] of [
      ["optimal", 14, 16, [1]],
      ["refined", 100, 32, [1, 10]],
    ]) {
      const [ours, theirs] = [[], factors.map(() => [])];
      for (const type of Object.keys(FAMILIES)) {
        for (const replicate of [1, 2, 3]) {
          const instance = generate({ graph: { type, tasks }, processors, seed: "bench", replicate });
          const began = process.cpuUsage();
          const run = { ...(await simulate(instance, policy)), seconds: cpuSeconds(began) };
          ours.push(run);
          for (const [index, factor] of factors.entries()) {
            theirs[index].push(await solve(peer, instance, run.lowerBound, factor * run.seconds));
          }
        }
      }
      rows.push([policy, tasks, ...summary(ours)]);
      factors.forEach((factor, index) =>
        rows.push([`CP-SAT${factor > 1 ? `, ${factor} times as long` : ""}`, tasks, ...summary(theirs[index])]),
      );
    }
    printTable([`${WORKERS} workers`, "tasks", "solved, of 9", "proven", "mean ratio", "CPU s"], rows);
  });
