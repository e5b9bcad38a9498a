// Pipelines for the tests of advice, made without any file.
import { adviserOf } from "#dist/advice/advise";
import { EdgeList, Graph } from "#dist/model/graph";

/** A timing from its load, which is easier to read than its CPU time. */
export function timing(threads, time, load, peakMemory) {
  return { threads, time, cpu: load === undefined ? undefined : load * time, peakMemory };
}

/** So many like jobs of one rule. Their present count is that of their timing, if they have just one. */
export function jobs(count, rule, timings, rest = {}) {
  const threads = timings.length === 1 ? timings[0].threads : undefined;
  return Array.from({ length: count }, () => ({ rule, timings, threads, ...rest }));
}

/** A job's `after` lists the rules, or the numbers of the jobs, that it waits for. */
export function pipelineOf(list, rest = {}) {
  const all = list.flat().map((job, number) => ({ id: `${job.rule} ${number}`, ...job }));
  const edges = new EdgeList();
  all.forEach(({ after = [] }, job) => {
    all.forEach(({ rule }, other) => {
      if (after.includes(rule) || after.includes(other)) edges.add(other, job);
    });
  });
  const rules = rest.rules && new Map(Object.entries(rest.rules));
  return { engine: "snakemake", graph: Graph.from(all.length, edges), jobs: all, unseen: [], ...rest, rules };
}

/** The advice, with its rules by name in `of`, and with its warnings. */
export async function adviceOn(pipeline, processors, options = {}) {
  const warnings = [];
  const advice = await adviserOf(pipeline, "here", options, (text) => warnings.push(text)).adviseOn(processors);
  return { ...advice, warnings, of: Object.fromEntries(advice.rules.map((rule) => [rule.name, rule])) };
}
