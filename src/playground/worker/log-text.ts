// What console.log() shows of a policy's values.
import { valueText, type Detail } from "../value-text.js";

const IN_A_LOG: Detail = { items: 50, levels: 3, characters: 200, opensCollections: true };

function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  return value instanceof Error ? String(value) : valueText(value, IN_A_LOG);
}

export function logText(values: readonly unknown[]): string {
  return values.map(textOf).join(" ");
}
