import type { Instance } from "../../model/instance.js";
import { ReadyByDemand } from "./by-demand.js";
import { ReadyBySize } from "./by-size.js";
import type { Precedence, ReadyQueue } from "./queue.js";

/** An empty queue that suits the instance. A task waits until it fits on its number in `sizes`. */
export function readyTasks(instance: Instance, sizes: Int32Array, precedence: Precedence): ReadyQueue {
  if (instance.scarce.length === 0) return new ReadyBySize(sizes, precedence);
  return new ReadyByDemand(sizes, precedence, instance.resources);
}
