import type { Warn } from "../base/errors.js";
import { asBoolean, asNumber, asObject, asProcessors, asText, fail, type Fields } from "../base/fields.js";
import { withoutSynonyms } from "../base/synonyms.js";
import { processWarning } from "../base/warning.js";
import { Instance, type TaskSet } from "../model/instance.js";
import { parseMachine, type MemoryAmount } from "../model/json/limits.js";
import { remarkOnResources, type ByResource } from "../model/json/stated-limits.js";
import { remarkOnData } from "./data-spec.js";
import type { Distribution } from "./distribution.js";
import { COMMON_KEYS, parseGeneratedSpec, parseGeneratedWorkload, taskParameters } from "./generated-workload.js";
import type { LawDraw } from "./law-spec.js";
import { DEFAULT_SEED, generatedKey, pairedKey, streamSeed } from "./seeds.js";
import { expandAxes } from "./sweep.js";
import { generateTasks, type GeneratedSpec } from "./tasks.js";

/** The limits of tasks, as in a scenario: each number may be a random variable. */
export interface LimitDraws {
  /** The processor counts that a task may run on: a list of them, or a rule such as `{ max: 8 }`. Default: all. */
  readonly sizes?: readonly Distribution[] | Fields;
  /** A task's earliest start. Default 0. */
  readonly release?: Distribution;
  /** The memory that a task holds. In generate() it is also called `taskMemory`. */
  readonly memory?: Distribution | string | Fields;
  /** What a task holds of each named resource. In generate() it is also called `taskResources`. */
  readonly resources?: ByResource<Distribution | string | Fields>;
}

/** What generate() may say of the tasks of one kind. */
export interface KindOptions extends LimitDraws {
  /** A task's time on one processor. */
  readonly time?: Distribution;
  /** A task's speedup law. */
  readonly law?: LawDraw;
  /** Your own JSON for each task. A random variable may stand for any number. */
  readonly data?: unknown;
}

/** The options of generate(): one workload of a scenario, and one machine. */
export interface GenerateOptions extends LimitDraws {
  /** A built-in family with its parameters, such as `{ type: "layered", tasks: 50 }`. */
  readonly graph: Fields;
  /** A task's time on one processor. Default: uniform from 1 to 100. */
  readonly time?: Distribution;
  /** A task's speedup law. Default: a power law with d uniform from 0.1 to 0.95. */
  readonly law?: LawDraw;
  /** The memory that a task holds. */
  readonly taskMemory?: Distribution | string | Fields;
  /** What a task holds of each named resource, such as `{ gpu: 1 }`. */
  readonly taskResources?: ByResource<Distribution | string | Fields>;
  /** Your own JSON for each task. A random variable may stand for any number. */
  readonly data?: unknown;
  /** What holds for the tasks of each kind, such as `gemm`, in place of the values above. */
  readonly kinds?: Record<string, KindOptions>;
  /** The workload's name. It changes nothing in the instance. */
  readonly name?: string;
  /** The machine's number of processors. */
  readonly processors: number;
  /** The machine's memory, in MiB or such as "64G". Default: no limit. */
  readonly memoryLimit?: MemoryAmount;
  /** The machine's capacities, such as `{ gpu: 2 }`. Default: no limits. */
  readonly resourceLimits?: ByResource<MemoryAmount>;
  /** The time that a task loses whenever it is given another processor count. Default 0. */
  readonly resizeCost?: number;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). Default 0. */
  readonly failureRate?: number;
  /** The seed of the study whose instance this is. Default "0". */
  readonly seed?: string;
  /** Which of that study's replicates it is. Default 1. */
  readonly replicate?: number;
  /** Gives the instance of a paired study, whose graph is the same under every `time` and `law`. */
  readonly paired?: boolean;
  /** Receives warnings. Default: Node's process warnings, or a browser's console. */
  readonly onWarning?: Warn;
}

const TASKS_NAMES = { taskMemory: "memory", taskResources: "resources" } as const;

const KEYS = [
  "graph",
  "processors",
  "seed",
  "replicate",
  "paired",
  ...COMMON_KEYS,
  ...Object.keys(TASKS_NAMES),
  "memoryLimit",
  "resourceLimits",
  "resizeCost",
  "failureRate",
  "onWarning",
];

/** A seeded instance of one of the built-in families. */
export function generate(given: GenerateOptions): Instance {
  asObject(given, "", KEYS);
  const options = withoutSynonyms(given, TASKS_NAMES, "the machine's are memoryLimit and resourceLimits");
  const { processors, memoryLimit, resourceLimits, resizeCost, failureRate, onWarning, ...workload } = options;
  const tasks = generateFrom(workload, onWarning ?? processWarning);
  const machine = parseMachine({ memory: memoryLimit, resources: resourceLimits, resizeCost, failureRate });
  remarkOnResources(tasks.limits, machine, onWarning ?? processWarning, () => 'give one in "resourceLimits"');
  return Instance.on(tasks, asProcessors(processors, "processors"), machine);
}

/** Its tasks, apart from any machine. */
export function generateFrom(
  { seed = DEFAULT_SEED, replicate = 1, paired = false, ...workload }: Fields,
  warn: Warn = processWarning,
): TaskSet {
  const spec = onlySpec(workload);
  remarkOnData(spec, warn);
  const stream = streamSeed(
    asText(seed, "seed"),
    asBoolean(paired, "paired") ? pairedKey(spec) : generatedKey(spec),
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
