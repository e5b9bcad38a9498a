import { InputError, processWarning, within, type Warn } from "../model/errors.js";
import { asProcessors } from "../model/fields.js";
import { Instance } from "../model/instance.js";
import type { LawJson } from "../model/laws.js";
import { completeTasks, remarkOnLaws, type Workflow } from "../model/workflow.js";
import { lawSampler, parseLawSpec } from "../workloads/tasks.js";
import { readWorkflow, type FileOptions } from "./read.js";

export interface ReadOptions extends FileOptions {
  /** Needed unless the file names a machine, which it overrides. */
  readonly processors?: number;
  /** For the tasks that have none in the file. */
  readonly law?: LawJson;
  /** Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

/** Reads an instance from a file in any supported format. */
export function readInstance(path: string, options: ReadOptions = {}): Instance {
  return toInstance(path, readWorkflow(path, options, options.onWarning ?? processWarning).workflow, options);
}

export function toInstance(path: string, workflow: Workflow, options: ReadOptions): Instance {
  const { law, processors = workflow.processors, onWarning = processWarning } = options;
  const nextLaw = law && lawSampler(parseLawSpec(law, "law"), "");
  if (processors === undefined) {
    throw new InputError(`${path}: the file does not say how many processors there are; give -m`);
  }
  remarkOnLaws(workflow, law !== undefined, (message) => onWarning(`${path}: ${message}`));
  return within(path, () => Instance.on(completeTasks(workflow, nextLaw), asProcessors(processors, "processors")));
}
