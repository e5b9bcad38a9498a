// Advice against the real Snakemake. The graph and the measurements are Snakemake's own.
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { allot, inScratch, milliseconds, printTable } from "./common.js";
import { PIPELINES, snakefile, uniformFlags } from "./pipelines.js";

const snakemake = (cwd, ...args) => promisify(execFile)("snakemake", args.map(String), { cwd });

async function timed(dir, ...args) {
  rmSync(join(dir, "out"), { recursive: true, force: true });
  return (await milliseconds(() => snakemake(dir, ...args))) / 1000;
}

async function prepare(dir, text) {
  writeFileSync(join(dir, "Snakefile"), text);
  writeFileSync(join(dir, "dag.dot"), (await snakemake(dir, "--dag")).stdout);
  mkdirSync(join(dir, "profile"));
}

function advise(dir, ...flags) {
  const pattern = join(dir, "benchmarks/{rule}/{sample}.{threads}.tsv");
  const out = join(dir, "profile/config.yaml");
  return JSON.parse(
    allot("advise", join(dir, "dag.dot"), "--scaling", pattern, "--json", "--out", out, ...flags).stdout,
  );
}

async function sleeping([name, pipeline]) {
  const { cores, memory, rules } = pipeline;
  const limits = memory
    ? [
        "--resources",
        `mem_mb=${memory}`,
        "--set-resources",
        ...rules.map((rule) => `${rule[0]}:mem_mb=${rule[5] + 15}`),
      ]
    : [];
  let row;
  await inScratch(async (dir) => {
    await prepare(dir, snakefile(pipeline, { scale: 1.5 }));
    const uniform = [];
    for (const threads of [2, 4, 8, 16]) {
      uniform.push([
        await timed(dir, "--cores", cores, "--config", `run=${threads}`, ...uniformFlags(pipeline, threads), ...limits),
        threads,
      ]);
    }
    const advice = advise(dir, "-m", cores, ...(memory ? ["--memory", memory] : []));
    const real = await timed(dir, "--profile", "profile");
    const [best, threads] = uniform.reduce((a, b) => (b[0] < a[0] ? b : a));
    row = [
      name,
      cores,
      Object.values(advice.threads).join(", "),
      advice.makespan,
      real,
      `${(100 * (advice.makespan / real - 1)).toFixed(1)}%`,
      best,
      threads,
    ];
  });
  return row;
}

/** One run on all cores predicts the run on one thread a job, with one job at a time. */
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
  await prepare(dir, snakefile(pipeline, { command }));
  await timed(dir, "--cores", cores, "--config", `run=${cores}`, ...uniformFlags(pipeline, cores));
  const { makespan, rules } = advise(dir, "-m", 1);
  const real = await timed(dir, "--profile", "profile");
  printTable(
    ["measured on", "curves", "predicted on 1 core, s", "real, s"],
    [[cores, rules.map(({ curve }) => curve).join(", "), makespan, real]],
  );
}

export default async function () {
  // Sleeping jobs leave the machine idle, so the three run side by side.
  const rows = await Promise.all(Object.entries(PIPELINES).map(sleeping));
  printTable(["workflow", "cores", "advice", "predicted, s", "real, s", "miss", "best uniform, s", "at"], rows);
  await inScratch(realPrograms);
}
