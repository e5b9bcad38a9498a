// A file that the user has given.
import { InputError, withinAsync, type Warn } from "../../base/errors.js";
import { isObject } from "../../base/fields.js";
import { cleanText } from "../../formats/text/decode.js";
import { parseJson } from "../../formats/text/json.js";
import { NoRoom } from "../../model/allowed-sizes.js";
import { Instance } from "../../model/instance.js";
import { parseInstanceJson } from "../../model/json/instance.js";
import { completeTasks, fillSizes, type Workflow } from "../../model/workflow.js";
import type { Jobs } from "../protocol.js";
import { MOST, type InstanceFile } from "../setup.js";
import { checkFile, checkMost, checkSize } from "./check-setup.js";
import { loadFormulasFor, loadJsonc } from "./packages.js";

/** A study also runs on twice the chosen processors. */
const LARGEST_MACHINE = 2 * MOST.processors;

export async function read({ file }: Jobs["read"]["input"]): Promise<Jobs["read"]["output"]> {
  checkFile(file);
  const { name, text } = file;
  const workflow = await readTasks(file, () => {});
  return withinAsync(name, async () => {
    const { processors } = workflow;
    checkMost(processors ?? 1, MOST.processors, "processors");
    return { file: { name, text, ...machinesFor(workflow) }, processors };
  });
}

/** The tasks that `allot run` reads from the same file. Errors and warnings name it. */
export function readTasks({ name, text }: InstanceFile, warn: Warn): Promise<Workflow> {
  return withinAsync(name, async () => {
    await loadJsonc();
    const json = parseJson(cleanText(text));
    if (!isObject(json) || !Array.isArray(json.tasks)) {
      throw new InputError(`this is not an instance in Allot's JSON, which has a list of "tasks"`);
    }
    checkSize({ tasks: json.tasks.length, edges: Array.isArray(json.edges) ? json.edges.length : 0 });
    await loadFormulasFor(json);
    const workflow = parseInstanceJson(json);
    if (workflow.isUntimed) throw new InputError('no task has a time; give each a "time" or its "times"');
    return fillSizes(workflow, undefined, (message) => warn(`${name}: ${message}`));
  });
}

/** A task may need many processors, and a formula may give no time on too many. */
function machinesFor(workflow: Workflow): Pick<InstanceFile, "fewestProcessors" | "mostProcessors"> {
  const tasks = completeTasks(workflow);
  const faultOn = (processors: number): InputError | undefined => {
    try {
      Instance.on(tasks, processors, workflow.machine);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const isTooLarge = (processors: number): boolean => {
    const fault = faultOn(processors);
    return fault !== undefined && !(fault instanceof NoRoom);
  };
  const most = firstMachine(isTooLarge) - 1;
  const fault = faultOn(workflow.processors ?? Math.min(Math.max(most, 1), MOST.processors));
  if (fault) throw fault;
  const fewest = firstMachine((processors) => !(faultOn(processors) instanceof NoRoom));
  return {
    ...(fewest > 1 && { fewestProcessors: fewest }),
    ...(most < LARGEST_MACHINE && { mostProcessors: most }),
  };
}

/** The fewest processors from which on `holds` is true, or one more than the largest machine has. */
function firstMachine(holds: (processors: number) => boolean): number {
  let low = 1;
  let high = LARGEST_MACHINE + 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
