// Advice from one measurement of three real programs, against their next one.
// The figures are Leah Kemp's: leahkemp/documentation at 7f4275a5, in
// benchmarking_pipelines_resources/per_rule/research_server/results/resource_benchmarking_merged.csv.
import { adviserOf } from "#dist/advice/advise";
import { EdgeList, Graph } from "#dist/model/graph";
import { printTable } from "./common.js";

export const THREADS = [1, 2, 4, 8, 16, 32];

/** For each of those counts: the seconds, and the load. */
export const PROGRAMS = {
  "bwa mem": { times: [19359, 9286, 4970, 2918, 2376, 1966], loads: [1.8, 3.3, 6.0, 9.9, 12.9, 16.7] },
  "Trim Galore": { times: [3203, 2235, 1141, 619, 478, 447], loads: [1.9, 3.5, 6.4, 11.1, 16.4, 17.2] },
  VEP: { times: [1459, 1165, 815, 600, 459, 442], loads: [0.1, 0.1, 0.2, 0.2, 0.3, 0.3] },
};

/** The advice for some jobs of a program that was measured in these columns, and now has the count `threads`. */
export function adviceFrom({ times, loads }, columns, { threads, jobs = 1, cores = 64, maxThreads }) {
  const timings = columns.map((at) => ({ threads: THREADS[at], time: times[at], cpu: times[at] * loads[at] }));
  const pipeline = {
    engine: "snakemake",
    graph: Graph.from(jobs, new EdgeList()),
    jobs: Array.from({ length: jobs }, (_, job) => ({ id: String(job), rule: "tool", timings, threads })),
    run: { file: "a run" },
    unseen: [],
  };
  return adviserOf(pipeline, "tool", { maxThreads }, () => {}).adviseOn(cores);
}

/** What the measurements in `columns` say of the column `wanted`. Undefined where the rule is never moved there. */
export async function forecast(program, columns, wanted) {
  const { rules, presentMakespan, presentRange } = await adviceFrom(program, columns, { threads: THREADS[wanted] });
  const isOverloaded = columns.some((at) => program.loads[at] > 1.25 * THREADS[at]);
  return rules[0].curve === "unknown" || isOverloaded ? undefined : { estimate: presentMakespan, range: presentRange };
}

export default async () => {
  const rows = [];
  for (const [name, program] of Object.entries(PROGRAMS)) {
    for (let wanted = 1; wanted < THREADS.length; wanted++) {
      const truth = program.times[wanted];
      for (const columns of wanted > 1 ? [[wanted - 1], [wanted - 2, wanted - 1]] : [[0]]) {
        const found = await forecast(program, columns, wanted);
        if (!found) continue;
        const [least, most] = found.range.map(Math.round);
        const from = columns.map((at) => THREADS[at]).join(" and ");
        const miss = `${Math.round(100 * (found.estimate / truth - 1))}%`;
        rows.push([
          name,
          from,
          ...[THREADS[wanted], Math.round(found.estimate), `${least} to ${most}`, truth, miss].map(String),
        ]);
      }
    }
  }
  printTable(["program", "measured on", "threads", "estimate, s", "range, s", "real, s", "miss"], rows);
};
