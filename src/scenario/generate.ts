import { InputError } from "../base/errors.js";
import { asNumber, asObject, asProcessors, asText, type Fields } from "../base/fields.js";
import type { LawDraw } from "../formats/read-instance.js";
import { Instance, type TaskSet } from "../model/instance.js";
import { parseMachine, type MemoryAmount } from "../model/json/limits.js";
import type { Distribution } from "../workloads/distribution.js";
import { generateTasks } from "../workloads/tasks.js";
import { sourceKey, streamSeed } from "./plan.js";
import { DEFAULT_SEED } from "./scenario.js";
import { parseWorkload, sweepWorkload } from "./workload-spec.js";

/** As in a scenario: each number may be a draw. */
export interface LimitDraws {
  readonly sizes?: readonly Distribution[] | Fields;
  readonly release?: Distribution;
  readonly memory?: Distribution | string | Fields;
}

export interface GenerateOptions extends LimitDraws {
  /** The machine's memory. `memory` is the tasks'. */
  readonly memoryLimit?: MemoryAmount;
  readonly resizeCost?: number;
  /** `{ type, …parameters }`, as in a scenario. */
  readonly graph: Fields;
  /** Default: uniform from 1 to 100. */
  readonly time?: Distribution;
  /** Default: a power law with d uniform from 0.1 to 0.95. */
  readonly law?: LawDraw;
  readonly kinds?: Record<string, { readonly time?: Distribution; readonly law?: LawDraw } & LimitDraws>;
  readonly processors: number;
  /** With the replicate, they give the instance that a study would have. Defaults "0" and 1. */
  readonly seed?: string;
  readonly replicate?: number;
}

/** A seeded instance of one of the built-in families. */
export function generate(options: GenerateOptions): Instance {
  const { processors, memoryLimit, resizeCost, ...rest } = asObject(options, "");
  return Instance.on(
    generateFrom(rest),
    asProcessors(processors, "processors"),
    parseMachine({ memory: memoryLimit, resizeCost }),
  );
}

/** Its tasks, apart from any machine. */
export function generateFrom({ seed = DEFAULT_SEED, replicate = 1, ...workload }: Fields): TaskSet {
  const [{ source }, ...others] = sweepWorkload(parseWorkload(workload, ""), "");
  if (others.length > 0 || !("graph" in source)) {
    throw new InputError("give a built-in graph, and one value for each parameter");
  }
  const stream = streamSeed(
    asText(seed, "seed"),
    sourceKey(source),
    asNumber(replicate, "replicate", { min: 1, integer: true }),
  );
  return generateTasks(source, stream);
}
