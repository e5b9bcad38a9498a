// Advice that is written out by hand, so that the settings are tested apart from the model.
import { EdgeList, Graph } from "#dist/model/graph";

/**
 * A rule is a RuleAdvice with defaults, and has one job, which waits for that of the rule before it. `job` adds to that job.
 * `setup` and `pipeline` add to the pipeline, and all else to the advice.
 */
export function advised(rules, { setup, pipeline, ...advice } = {}) {
  const full = rules.map((rule) => ({
    jobs: 1,
    curve: "estimated",
    measuredOn: [4],
    present: 4,
    coreSeconds: 1,
    ...rule,
  }));
  const edges = new EdgeList();
  for (let task = 1; task < rules.length; task++) edges.add(task - 1, task);
  const engine = advice.for ?? "snakemake";
  return {
    pipeline: {
      engine,
      graph: Graph.from(rules.length, edges),
      jobs: full.map(({ name, present, job }) => ({ id: name, rule: name, timings: [], threads: present, ...job })),
      unseen: [],
      setup: setup && { folder: ".", resources: [], setThreads: [], setResources: [], benchmarks: new Map(), ...setup },
      ...pipeline,
    },
    advice: {
      for: engine,
      processors: 16,
      makespan: 100,
      makespanRange: [100, 100],
      lowerBound: 90,
      gains: true,
      caveats: [],
      rules: full,
      ...advice,
    },
  };
}

export const PROFILE = { folder: "profile", file: "profile/config.yaml", isDefault: false, isForCluster: false };
