import type { Random } from "../../../base/random.js";
import type { InstanceInput } from "../../types/instance.js";

/**
 * The default export of a module that a workload names as its `graph`. It gets the graph's other keys, and the study's
 * seeded stream. It returns `tasks` and `edges` as in an instance. Times and laws that it leaves out are drawn.
 */
export type GraphGenerator<Parameters = Record<string, unknown>> = (
  parameters: Parameters,
  random: Random,
) => InstanceInput | Promise<InstanceInput>;
