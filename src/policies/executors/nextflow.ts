// Nextflow's local executor: the waiting tasks in order of arrival, each that fits.
import { FirstCome } from "../../scheduling/first-come.js";
import { executorPolicy, type Executor } from "./threads.js";

export const nextflowExecutor: Executor = (instance, sizes, ranks) => new FirstCome(instance, sizes, ranks);

export const nextflow = executorPolicy(
  import.meta.url,
  "a model of Nextflow's local executor: fixed threads for each kind, in order of arrival",
  nextflowExecutor,
);
