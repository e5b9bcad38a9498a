import { InputError, within, type Warn } from "../base/errors.js";
import { asProcessors } from "../base/fields.js";
import { processWarning } from "../base/warning.js";
import { NoRoom, processorsNeeded } from "../model/allowed-sizes.js";
import { Instance, type TaskSet } from "../model/instance.js";
import { parseMachine, type MemoryAmount } from "../model/json/limits.js";
import { remarkOnResources, type ByResource, type MachineOptions } from "../model/json/stated-limits.js";
import { machineOf, type Workflow } from "../model/workflow.js";
import { checkCoverage, drawsAnything } from "../workloads/coverage.js";
import type { Distribution } from "../workloads/distribution.js";
import { remarkOnData } from "../workloads/data-spec.js";
import type { LawDraw } from "../workloads/law-spec.js";
import { drawTasks, parseTaskSpec, type TaskSpec } from "../workloads/tasks.js";
import type { FileOptions } from "./file-options.js";
import { readWorkflow } from "./read.js";

/** How to read a file, what to give the tasks that lack it, and the machine. */
export interface ReadOptions extends FileOptions {
  /** The machine's number of processors. It is needed unless the file states one, which it overrides. */
  readonly processors?: number;
  /** The speedup law of the tasks that have none in the file. Default: a power law with d = 0.5, and a warning. */
  readonly law?: LawDraw;
  /** The time on one processor of the tasks that have none in the file. */
  readonly time?: Distribution;
  /** The same as `memoryLimit`: the machine's, and not a task's. */
  readonly memory?: MemoryAmount;
  /** The same as `resourceLimits`: the machine's, and not a task's. */
  readonly resources?: ByResource<MemoryAmount>;
  /** The time that a task loses whenever it is given another processor count. Default: the file's, or 0. */
  readonly resizeCost?: number;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). Default: the file's, or 0. */
  readonly failureRate?: number;
  /** The processor counts that a task may run on: a list of them, or a rule such as `{ max: 8 }`. */
  readonly sizes?: unknown;
  /** The earliest start of the tasks that have none in the file. */
  readonly release?: Distribution;
  /** The memory of the tasks that have none in the file. */
  readonly taskMemory?: unknown;
  /** What a task holds of each named resource, where the file does not say. */
  readonly taskResources?: unknown;
  /** Your own JSON for each task. A random variable may stand for any number. */
  readonly data?: unknown;
  /** Seeds the times, laws and limits that are drawn. Failures are drawn when the instance is run. */
  readonly seed?: string;
  /** Receives warnings. Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

/** Reads an instance from a file in any supported format. */
export function readInstance(path: string, options: ReadOptions = {}): Instance {
  return toInstance(path, readWorkflow(path, options, options.onWarning ?? processWarning).workflow, options);
}

export function toInstance(path: string, workflow: Workflow, options: ReadOptions): Instance {
  const { seed = "", processors = workflow.processors, onWarning = processWarning } = options;
  const spec = specOf(options);
  const machine = machineOf(workflow, parseMachine(options));
  const remarks: string[] = [];
  within(path, () => checkCoverage(workflow, spec, (message) => remarks.push(`${path}: ${message}`)));
  if (processors === undefined) {
    throw new InputError(`${path}: the file does not say how many processors there are; give -m`);
  }
  for (const remark of remarks) onWarning(remark);
  remarkOnData(spec, onWarning);
  const tasks = within(path, () => drawTasks(workflow, spec, seed));
  remarkOnResources(tasks.limits, machine, (message) => onWarning(`${path}: ${message}`));
  return within(path, () => onMachine(tasks, asProcessors(processors, "processors"), machine));
}

/** Where tasks are too wide, the refusal names a machine that has room for all. */
function onMachine(tasks: TaskSet, processors: number, machine: MachineOptions): Instance {
  try {
    return Instance.on(tasks, processors, machine);
  } catch (error) {
    if (!(error instanceof NoRoom)) throw error;
    const needed = processorsNeeded(tasks.limits?.sizes);
    throw needed > processors ? new NoRoom(`${error.message}; -m ${needed} has room for every task`) : error;
  }
}

/** Whether the times, laws or limits of the instance depend on the option `seed`. */
export function hasDrawnTasks(workflow: Workflow, options: ReadOptions): boolean {
  const spec = specOf(options);
  const uses = checkCoverage(workflow, spec, () => {});
  return drawsAnything(spec, uses);
}

function specOf({ law, time, sizes, release, taskMemory, taskResources, data }: ReadOptions): TaskSpec {
  return parseTaskSpec({ law, time, sizes, release, memory: taskMemory, resources: taskResources, data }, "");
}
