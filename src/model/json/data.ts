// A task's `data`: the user's own JSON. Allot carries it to policies and metrics, and gives it no meaning.
import { within } from "../../base/errors.js";
import { child, fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";

/** Any value that JSON can hold. */
export type JsonValue = null | boolean | number | string | readonly JsonValue[] | JsonObject;

/** An object of JSON. A key whose value is undefined counts as absent. */
export interface JsonObject {
  readonly [key: string]: JsonValue | undefined;
}

/** By task. The list is absent where no task has data, and each entry is frozen all the way down. */
export type TaskData = readonly (JsonValue | undefined)[];

/** A frozen copy, so that neither the caller nor a policy can change an instance through it. */
export function parseData(json: unknown, place: string): JsonValue {
  function copy(value: unknown, at: string, depth: number): JsonValue {
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    // Adding 0 turns −0 into 0, as writing it would.
    if (typeof value === "number" && Number.isFinite(value)) return value + 0;
    if (!Array.isArray(value) && !isPlainObject(value)) {
      fail(at, `expected JSON (text, a finite number, true, false, null, a list or an object), found ${kindOf(value)}`);
    }
    // This also ends the walk of an object that holds itself.
    within(place, () => checkLimit("levels of nesting in data", depth));
    if (Array.isArray(value)) {
      return Object.freeze(Array.from(value, (entry, index) => copy(entry, `${at}[${index}]`, depth + 1)));
    }
    const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
    const copies = entries.map(([key, entry]) => [key, copy(entry, child(at, key), depth + 1)]);
    return Object.freeze(Object.fromEntries(copies));
  }
  return copy(json, place, 1);
}

/** The prototype is not compared with Object's own, since an object may come from another frame or context. */
function isPlainObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function kindOf(value: unknown): string {
  if (value === undefined || typeof value === "number") return String(value);
  if (typeof value === "object") return `an object of the class ${value?.constructor?.name}`;
  return `a ${typeof value}`;
}
