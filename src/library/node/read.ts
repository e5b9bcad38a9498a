import * as reading from "../../formats/read-instance.js";
import { MACHINE_KEYS } from "../../model/json/stated-limits.js";
import { viewOf, type InstanceView } from "../../model/view/instance-view.js";
import { LIMIT_KEYS, withMachineLimits, type MachineLimits } from "../machine-limits.js";
import { optionsOf } from "../options.js";
import type { CheckedOptions } from "../types/checked.js";
import type { TaskDemands, TaskOptions } from "../types/generate.js";

/** The options of readInstance(): how to read the file, what to give the tasks that lack it, and the machine. */
export interface ReadOptions extends reading.ReadOptions, MachineLimits {}

/** The same with every key and name spelt out. `ReadOptions` takes any law and any limits. */
export interface ReadInput extends Omit<ReadOptions, keyof TaskOptions | keyof TaskDemands>, TaskOptions, TaskDemands {}

/** @internal How a file is read, whatever is then done with it. */
export const FILE_KEYS = [
  "format",
  "edges",
  "speed",
  "encoding",
  "timeAttribute",
  "columns",
  "scaling",
  "measuredOn",
  "taskGraph",
  "timeTable",
];

const TASK_KEYS = ["time", "law", "between", "sizes", "release", "taskMemory", "taskResources", "data", "override"];
const KEYS = [...FILE_KEYS, ...TASK_KEYS, ...MACHINE_KEYS, ...LIMIT_KEYS, "seed", "onWarning"];

/** Reads an instance from a file in any supported format. */
export function readInstance<const Given>(
  path: string,
  options?: CheckedOptions<Given, ReadInput, ReadOptions>,
): InstanceView {
  const known = optionsOf("readInstance", options as ReadOptions | undefined, KEYS);
  return viewOf(reading.readInstance(path, withMachineLimits(known)));
}
