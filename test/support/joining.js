// Joins files that a test spells out to the graph among them.
import { join } from "node:path";
import { readWorkflow } from "#dist/formats/read";
import { nameOf } from "#dist/model/instance";
import { measurementsOf } from "#dist/model/speedup/measured";
import { scratch } from "./helpers.js";

export const lines = (...rows) => `${rows.join("\n")}\n`;

/** One of Snakemake's benchmarks. */
export const benchmark = (seconds, cpu = seconds, peak = 100) =>
  lines("s\th:m:s\tmax_rss\tcpu_time", `${seconds}\t0:00:00\t${peak}\t${cpu}`);

/** Snakemake's graph, without edges. A job is a rule and its wildcards, as in "align sample=A". */
export function dag(...jobs) {
  const labelOf = (job) => job.replaceAll(" ", "\\n").replaceAll("=", ": ");
  return lines("digraph snakemake_dag {", ...jobs.map((job, index) => `${index}[label = "${labelOf(job)}"];`), "}");
}

/** Writes the files, of which the first is the graph. Returns the arguments of a reader, and its warnings. */
export function written(files, { scaling = [], ...options } = {}) {
  const dir = scratch(files);
  const warnings = [];
  const sources = [scaling].flat().map((source) => join(dir, source));
  const warn = (text) => warnings.push(text.replaceAll(dir, "").replaceAll("\\", "/"));
  return { dir, warnings, args: [join(dir, Object.keys(files)[0]), { ...options, scaling: sources }, warn] };
}

/** `times` has for each task its times by count of threads, or null if it has none. `names` are those of the tasks. */
export function joined(files, options) {
  const { args, warnings } = written(files, options);
  const { workflow } = readWorkflow(...args);
  const times = workflow.ids.map((_, task) => {
    if (workflow.missing.includes(task)) return null;
    const table = measurementsOf(workflow.laws[task]);
    if (!table) return { [workflow.cores?.[task] ?? 1]: workflow.recorded[task] };
    return Object.fromEntries(table.sizes.map((size, index) => [size, Number(table.times[index].toFixed(6))]));
  });
  const names = workflow.ids.map((_, task) => nameOf(workflow, task));
  return { workflow, times, names, warnings: warnings.join("\n") };
}
