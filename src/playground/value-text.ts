// Shows a value of the user's making, in the way that its code would be written.
import { shorten } from "../report/text/escape.js";

const MOST_ITEMS = 4;
const MOST_LEVELS = 2;
const MOST_CHARACTERS = 40;

/** It is short whatever the value, and never throws. */
export function valueText(value: unknown): string {
  try {
    return textOf(value, MOST_LEVELS);
  } catch {
    return "a value that cannot be read";
  }
}

function textOf(value: unknown, levels: number): string {
  if (typeof value === "string") return JSON.stringify(shorten(value, MOST_CHARACTERS));
  if (typeof value === "bigint") return shorten(`${value}n`, MOST_CHARACTERS);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return shorten(String(value), MOST_CHARACTERS);
  if (Array.isArray(value)) return listText(value, levels);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind === "Object") return objectText(value as Record<string, unknown>, levels);
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${shorten(kind, MOST_CHARACTERS)}`;
}

function listText(list: readonly unknown[], levels: number): string {
  if (levels === 0) return "[…]";
  return `[${firstFew(list, (item) => textOf(item, levels - 1))}]`;
}

function objectText(fields: Record<string, unknown>, levels: number): string {
  const keys = Object.keys(fields);
  if (keys.length === 0) return "{}";
  if (levels === 0) return "{ … }";
  return `{ ${firstFew(keys, (key) => `${shorten(key, MOST_CHARACTERS)}: ${textOf(fields[key], levels - 1)}`)} }`;
}

function firstFew<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const texts = Array.from(items.slice(0, MOST_ITEMS), show);
  if (items.length > MOST_ITEMS) texts.push("…");
  return texts.join(", ");
}
