import type { GenerateOptions } from "../../workloads/generate.js";
import type { BuiltInGraph } from "./graphs.js";
import type { SpeedupLaw } from "./laws.js";
import type { DemandDraw, SizesDraw } from "./tasks.js";
import type { Draw } from "./values.js";

/** What one instance says of its tasks. Each number may be drawn for each task. */
export interface TaskOptions {
  /** A task's time on one processor. Default for a generated graph: uniform from 1 to 100. */
  readonly time?: Draw;
  /** A task's speedup law. Default for a generated graph: a power law with d uniform from 0.1 to 0.95. */
  readonly law?: SpeedupLaw;
  /** The processor counts that a task may run on: a list of them, or a rule such as `{ max: 8 }`. Default: all. */
  readonly sizes?: SizesDraw;
  /** A task's earliest start. Default 0. */
  readonly release?: Draw;
  /** Your own JSON for each task. A random variable may stand for any number. */
  readonly data?: unknown;
}

/** What tasks hold while they run. These names mean the same in every function. */
export interface TaskDemands {
  /** The memory that a task holds, in MiB or such as "4G". */
  readonly taskMemory?: DemandDraw;
  /** What a task holds of each named resource, such as `{ gpu: 1 }`. */
  readonly taskResources?: Readonly<Record<string, DemandDraw>>;
}

/** What generate() may say of all tasks, or of those of one kind. */
export interface KindInput extends TaskOptions {
  /** The memory that a task holds. The machine's is `memoryLimit`. */
  readonly memory?: DemandDraw;
  /** What a task holds of each named resource. The machine's capacities are `resourceLimits`. */
  readonly resources?: Readonly<Record<string, DemandDraw>>;
}

/** The options of generate(), with every key and name spelt out. `GenerateOptions` takes any graph and any law. */
export interface GenerateInput
  extends Omit<GenerateOptions, keyof KindInput | keyof TaskDemands | "graph" | "kinds">, KindInput, TaskDemands {
  /** A built-in family with its parameters, such as `{ type: "layered", tasks: 50 }`. */
  readonly graph: BuiltInGraph;
  /** What holds for the tasks of each kind, such as `gemm`, in place of the values for all. */
  readonly kinds?: Readonly<Record<string, KindInput>>;
}
