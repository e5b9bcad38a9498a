// `memory` is a task's in generate(), and the machine's elsewhere. These names mean the same in every function.
import { withoutSynonyms } from "../base/synonyms.js";
import type { MemoryAmount } from "../model/json/limits.js";
import type { ByResource } from "../model/json/stated-limits.js";

/** What a machine has besides processors. */
export interface MachineLimits {
  /** The machine's memory, in MiB or such as "64G". */
  readonly memoryLimit?: MemoryAmount;
  /** The machine's capacities, such as `{ gpu: 2 }`. */
  readonly resourceLimits?: ByResource<MemoryAmount>;
}

const MACHINES_NAMES = { memoryLimit: "memory", resourceLimits: "resources" } as const;

export const LIMIT_KEYS = Object.keys(MACHINES_NAMES);

/** With the limits under the names that instances and scenarios have for them. */
export function withMachineLimits<Options extends MachineLimits & { memory?: unknown; resources?: unknown }>(
  options: Options,
): Omit<Options, keyof MachineLimits> {
  return withoutSynonyms(options, MACHINES_NAMES, "both are the machine's, and not a task's");
}
