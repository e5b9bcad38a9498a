// Shows a value of the user's making, in the way that its code would be written.
import { shorten } from "../report/text/escape.js";

/** How much is shown: of each list or object, of those within it, and of each text. */
export interface Detail {
  readonly items: number;
  readonly levels: number;
  readonly characters: number;
  /** Whether a Set, a Map or a typed array is shown as a list, or only named. */
  readonly opensCollections: boolean;
}

const IN_A_MESSAGE: Detail = { items: 4, levels: 2, characters: 40, opensCollections: false };

/** Its length is bounded whatever the value, and it never throws. */
export function valueText(value: unknown, detail = IN_A_MESSAGE): string {
  try {
    return textOf(value, detail);
  } catch {
    return "a value that cannot be read";
  }
}

function textOf(value: unknown, detail: Detail): string {
  const { characters } = detail;
  if (typeof value === "string") return JSON.stringify(shorten(value, characters));
  if (typeof value === "bigint") return shorten(`${value}n`, characters);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return shorten(String(value), characters);
  if (Array.isArray(value) || (detail.opensCollections && isCollection(value))) return listText(value, detail);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind === "Object") return objectText(value as Record<string, unknown>, detail);
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${shorten(kind, characters)}`;
}

/** An iterator is none, since listing it would use it up. */
function isCollection(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value && !("next" in value);
}

function listText(list: Iterable<unknown>, detail: Detail): string {
  if (detail.levels === 0) return "[…]";
  const inner = { ...detail, levels: detail.levels - 1 };
  return `[${firstFew(list, detail.items, (item) => textOf(item, inner))}]`;
}

function objectText(fields: Record<string, unknown>, detail: Detail): string {
  const keys = Object.keys(fields);
  if (keys.length === 0) return "{}";
  if (detail.levels === 0) return "{ … }";
  const inner = { ...detail, levels: detail.levels - 1 };
  const show = (key: string): string => `${shorten(key, detail.characters)}: ${textOf(fields[key], inner)}`;
  return `{ ${firstFew(keys, detail.items, show)} }`;
}

function firstFew<Item>(items: Iterable<Item>, most: number, show: (item: Item) => string): string {
  const texts: string[] = [];
  for (const item of items) {
    if (texts.length === most) return [...texts, "…"].join(", ");
    texts.push(show(item));
  }
  return texts.join(", ");
}
