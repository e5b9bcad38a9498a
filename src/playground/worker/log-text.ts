// What console.log() shows of a policy's values.
import { valueText } from "../value-text.js";

const MOST_ITEMS = 50;

/** JSON would show these as {}, or as null. */
function plain(_key: string, value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) return value;
  // An iterator is not listed, since that would use it up.
  if ("next" in value) return valueText(value);
  const items: unknown[] = [];
  for (const item of value as Iterable<unknown>) {
    if (items.length === MOST_ITEMS) return [...items, "…"];
    items.push(item);
  }
  return items;
}

function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  try {
    if (typeof value !== "object" || value instanceof Error) return String(value);
    return JSON.stringify(value, plain) ?? valueText(value);
  } catch {
    return valueText(value);
  }
}

export function logText(values: readonly unknown[]): string {
  return values.map(textOf).join(" ");
}
