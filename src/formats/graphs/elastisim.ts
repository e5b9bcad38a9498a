// ElastiSim's jobs are nodes like any others, but they count machines, and their times lie in other files.
import { numberAt, type Entry } from "../../base/entries.js";
import { parseSizes } from "../../model/json/limits.js";
import type { Dialect } from "./attributed.js";

const COUNTS = { processors: "num_nodes", min: "num_nodes_min", max: "num_nodes_max" };

/** Undefined for the nodes of any other tool. */
export function elastisimDialect(jobs: readonly Entry[]): Dialect | undefined {
  const isJob = ({ fields }: Entry): boolean =>
    "application_model" in fields && Object.values(COUNTS).some((key) => key in fields);
  if (jobs.length === 0 || !jobs.every(isJob)) return undefined;
  return {
    // A job's walltime is only a limit.
    isUntimed: true,
    used: COUNTS,
    amend(node, record) {
      const job = jobs[node];
      const rigid = numberAt(job, COUNTS.processors);
      const range = { min: numberAt(job, COUNTS.min), max: numberAt(job, COUNTS.max) };
      const isRigid = range.min === undefined && range.max === undefined;
      const sizes = parseSizes(isRigid ? [rigid] : range, job.place);
      const cores = record.time === undefined ? undefined : (record.cores ?? rigid);
      return { ...record, cores, limits: { ...record.limits, sizes } };
    },
  };
}
