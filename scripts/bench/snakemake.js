// Advice against the real Snakemake. `allot advise` gets only the working folder that Snakemake leaves behind.
import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { allot, inScratch, milliseconds, printTable } from "./common.js";
import { PIPELINES, snakefile, uniformFlags } from "./pipelines.js";

/** The advice sees the runs on the first counts. Those on the others only show what a uniform count could do. */
const MEASURED_ON = [2, 4];
const ALSO_TRIED = [8, 16];

/** Of the jobs' times. It keeps the whole benchmark near six minutes. */
const SCALE = 0.8;

/** A log's times are whole seconds. */
const LOG_RESOLUTION = 1;

const HEADER = ["measured, s", "replayed, s", "miss", "advice", "range, s", "real, s", "range held, to 1 s"];

/** The wall time of a whole run, with Snakemake's own start. */
async function timed(dir, ...args) {
  rmSync(join(dir, "out"), { recursive: true, force: true });
  return (await milliseconds(() => promisify(execFile)("snakemake", args.map(String), { cwd: dir }))) / 1000;
}

function advise(dir, ...flags) {
  return JSON.parse(allot("advise", dir, "--json", ...flags).stdout);
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** Runs the advice. Its real time is read from the log, as the measured one is, so neither has Snakemake's start. */
async function follow(dir, cores) {
  const advice = advise(dir, "-m", cores, "--out", join(dir, "profile/config.yaml"));
  rmSync(join(dir, ".snakemake/log"), { recursive: true });
  const withStart = await timed(dir, "--profile", "profile");
  const real = advise(dir, "-m", cores).measuredMakespan;
  const { measuredMakespan, replayedMakespan, threads } = advice;
  const [least, most] = advice.makespanRange;
  const outside = real > most ? real / most - 1 : real / least - 1;
  const hasHeld = real >= least - LOG_RESOLUTION && real <= most + LOG_RESOLUTION;
  const cells = [
    measuredMakespan,
    replayedMakespan,
    percent(replayedMakespan / measuredMakespan - 1),
    Object.values(threads).join(", "),
    `${least.toFixed(1)} to ${most.toFixed(1)}`,
    real,
    hasHeld ? "yes" : `no, by ${percent(outside)}`,
  ];
  return { cells, withStart };
}

async function sleeping([name, pipeline]) {
  let row;
  await inScratch(async (dir) => {
    writeFileSync(join(dir, "Snakefile"), snakefile(pipeline, { scale: SCALE }));
    const limits = pipeline.memory ? ["--resources", `mem_mb=${pipeline.memory}`] : [];
    const uniform = new Map();
    const runOn = async (threads) => {
      const flags = ["--config", `run=${threads}`, ...uniformFlags(pipeline, threads)];
      uniform.set(threads, await timed(dir, "--cores", pipeline.cores, ...flags, ...limits));
    };
    for (const threads of MEASURED_ON) await runOn(threads);
    const { cells, withStart } = await follow(dir, pipeline.cores);
    for (const threads of ALSO_TRIED) await runOn(threads);
    const against = (seconds) => percent(withStart / seconds - 1);
    const present = uniform.get(MEASURED_ON.at(-1));
    row = [name, pipeline.cores, ...cells, against(present), against(Math.min(...uniform.values()))];
  });
  return row;
}

/** One run on all cores predicts the run on one. */
async function realPrograms(dir) {
  const cores = Math.min(8, availableParallelism());
  const pipeline = {
    rules: [
      ["sort", [], 1],
      ["pack", ["sort"], 1],
    ],
  };
  const command = {
    sort: "sort --parallel={threads} -S 1G data > sorted",
    pack: "xz -3 -T{threads} --block-size=2MiB -c sorted > packed",
  };
  writeFileSync(
    join(dir, "data"),
    Array.from({ length: 5e6 }, (_, i) => (Math.imul(i, 2654435761) >>> 0).toString(36)).join("\n"),
  );
  writeFileSync(join(dir, "Snakefile"), snakefile(pipeline, { command }));
  await timed(dir, "--cores", cores, ...uniformFlags(pipeline, cores));
  const { cells } = await follow(dir, 1);
  printTable(["programs", "cores", ...HEADER], [["sort and xz", `${cores}, then 1`, ...cells]]);
}

export default async function () {
  // Sleeping jobs leave the machine idle, so the workflows run side by side.
  const rows = await Promise.all(Object.entries(PIPELINES).map(sleeping));
  printTable(["workflow", "cores", ...HEADER, "against 4 threads", "against the best uniform count"], rows);
  await inScratch(realPrograms);
}
