import { InputError, within, type Warn } from "../base/errors.js";
import { asProcessors } from "../base/fields.js";
import { processWarning } from "../base/warning.js";
import { Instance } from "../model/instance.js";
import { parseMachine, type MemoryAmount } from "../model/json/limits.js";
import { remarkOnResources, type ByResource } from "../model/json/stated-limits.js";
import { machineOf, type Workflow } from "../model/workflow.js";
import { checkCoverage, drawsAnything } from "../workloads/coverage.js";
import type { Distribution } from "../workloads/distribution.js";
import type { LawDraw } from "../workloads/law-spec.js";
import { drawTasks, parseTaskSpec, type TaskSpec } from "../workloads/tasks.js";
import { readWorkflow, type FileOptions } from "./read.js";

export interface ReadOptions extends FileOptions {
  /** Needed unless the file names a machine, which it overrides. */
  readonly processors?: number;
  /** For the tasks that have none in the file. */
  readonly law?: LawDraw;
  readonly time?: Distribution;
  /** The machine's, which override the file's. */
  readonly memory?: MemoryAmount;
  readonly resources?: ByResource<MemoryAmount>;
  readonly resizeCost?: number;
  readonly failureRate?: number;
  /** The tasks' limits, as a workload has them in a scenario. */
  readonly sizes?: unknown;
  readonly release?: Distribution;
  readonly taskMemory?: unknown;
  readonly taskResources?: unknown;
  /** For the times, laws and limits that are drawn. Failures are drawn when the instance is run. */
  readonly seed?: string;
  /** Default: Node's process warnings. */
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
  const tasks = within(path, () => drawTasks(workflow, spec, seed));
  remarkOnResources(tasks.limits, machine, (message) => onWarning(`${path}: ${message}`));
  return within(path, () => Instance.on(tasks, asProcessors(processors, "processors"), machine));
}

/** Whether the times, laws or limits of the instance depend on the option `seed`. */
export function hasDrawnTasks(workflow: Workflow, options: ReadOptions): boolean {
  const spec = specOf(options);
  const uses = checkCoverage(workflow, spec, () => {});
  return drawsAnything(spec, uses);
}

function specOf({ law, time, sizes, release, taskMemory, taskResources }: ReadOptions): TaskSpec {
  return parseTaskSpec({ law, time, sizes, release, memory: taskMemory, resources: taskResources }, "");
}
