import type { Warn } from "../base/errors.js";
import { asNumber, asObject, asProcessors, asText, fail, type Fields } from "../base/fields.js";
import { processWarning } from "../base/warning.js";
import { Instance, type TaskSet } from "../model/instance.js";
import { parseMachine, type MemoryAmount } from "../model/json/limits.js";
import { remarkOnResources, type ByResource } from "../model/json/stated-limits.js";
import type { Distribution } from "./distribution.js";
import { COMMON_KEYS, parseGeneratedSpec, parseGeneratedWorkload, taskParameters } from "./generated-workload.js";
import type { LawDraw } from "./law-spec.js";
import { DEFAULT_SEED, generatedKey, streamSeed } from "./seeds.js";
import { expandAxes } from "./sweep.js";
import { generateTasks, type GeneratedSpec } from "./tasks.js";

/** As in a scenario: each number may be a draw. */
export interface LimitDraws {
  readonly sizes?: readonly Distribution[] | Fields;
  readonly release?: Distribution;
  readonly memory?: Distribution | string | Fields;
  readonly resources?: ByResource<Distribution | string | Fields>;
}

export interface GenerateOptions extends LimitDraws {
  /** The machine's memory. `memory` is the tasks'. */
  readonly memoryLimit?: MemoryAmount;
  /** The machine's capacities, such as `{ gpu: 2 }`. `resources` is the tasks'. */
  readonly resourceLimits?: ByResource<MemoryAmount>;
  readonly resizeCost?: number;
  readonly failureRate?: number;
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
  /** Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

const KEYS = [
  "graph",
  "processors",
  "seed",
  "replicate",
  ...COMMON_KEYS,
  "memoryLimit",
  "resourceLimits",
  "resizeCost",
  "failureRate",
  "onWarning",
];

/** A seeded instance of one of the built-in families. */
export function generate(options: GenerateOptions): Instance {
  asObject(options, "", KEYS);
  const { processors, memoryLimit, resourceLimits, resizeCost, failureRate, onWarning, ...workload } = options;
  const tasks = generateFrom(workload);
  const machine = parseMachine({ memory: memoryLimit, resources: resourceLimits, resizeCost, failureRate });
  remarkOnResources(tasks.limits, machine, onWarning ?? processWarning);
  return Instance.on(tasks, asProcessors(processors, "processors"), machine);
}

/** Its tasks, apart from any machine. */
export function generateFrom({ seed = DEFAULT_SEED, replicate = 1, ...workload }: Fields): TaskSet {
  const spec = onlySpec(workload);
  const stream = streamSeed(
    asText(seed, "seed"),
    generatedKey(spec),
    asNumber(replicate, "replicate", { min: 1, integer: true }),
  );
  return generateTasks(spec, stream);
}

const ONE_GRAPH = "give a built-in graph, and one value for each parameter";

function onlySpec(fields: Fields): GeneratedSpec {
  if (fields.file !== undefined) fail("", ONE_GRAPH);
  const workload = parseGeneratedWorkload(fields, "");
  const [chosen, ...others] = expandAxes({ graph: workload.graph, ...taskParameters(workload) }, "", "") as Fields[];
  const isModule = (chosen.graph as Fields).module !== undefined;
  if (others.length > 0 || isModule) fail("", ONE_GRAPH);
  return parseGeneratedSpec(chosen, "");
}
