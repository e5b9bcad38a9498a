import * as reading from "../../formats/read-instance.js";
import { viewOf, type InstanceView } from "../../model/view/instance-view.js";

/** Reads an instance from a file in any supported format. */
export function readInstance(path: string, options: reading.ReadOptions = {}): InstanceView {
  return viewOf(reading.readInstance(path, options));
}
