// The machine that a schedule states. Another program may have anything under `resources` and `failureRate`.
import { isObject, type Fields } from "../../base/fields.js";
import { AMOUNT_RANGE, isResourceName, parseMachine } from "./limits.js";
import { MEMORY, type MachineOptions } from "./stated-limits.js";

function isAmount(value: unknown): boolean {
  return typeof value === "number" && value >= 0 && value <= AMOUNT_RANGE.max!;
}

/** `passedOver` has the keys that could have been ours, but for their values. */
export function parseForeignMachine(fields: Fields): { machine: MachineOptions; passedOver: string[] } {
  // A result has its memory beside the resources, and in a known unit.
  const named = Object.entries(isObject(fields.resources) ? fields.resources : {}).filter(
    ([name]) => isResourceName(name) && name !== MEMORY,
  );
  const resources = Object.fromEntries(named.filter(([, value]) => isAmount(value)));
  const passedOver = named.filter(([, value]) => !isAmount(value)).map(([name]) => `resources.${name}`);
  const failureRate = isAmount(fields.failureRate) ? fields.failureRate : undefined;
  if (failureRate !== fields.failureRate) passedOver.push("failureRate");
  return { machine: parseMachine({ ...fields, resources, failureRate }), passedOver };
}
