import type * as Jsonc from "jsonc-parser";
import { platform } from "#platform";
import { decimalOf } from "../../base/decimal.js";
import { InputError, messageOf, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { placeOf } from "./text.js";

export function parseJson(text: string): unknown {
  const keys = countKeys(text);
  let json: unknown;
  try {
    // JSON.parse would make 0 of 1e-400.
    json = JSON.parse(
      /e-0*\d{3}/i.test(text)
        ? text.replace(/"(?:[^"\\]|\\.)*"|[\d.]+e-0*\d{3,}/gi, (token) =>
            token[0] === '"' ? token : String(decimalOf(token)),
          )
        : text,
    );
  } catch (error) {
    findFault(text);
    throw new InputError(`broken JSON: ${messageOf(error)}`);
  }
  // JSON.parse lets a repeated key replace the first in silence.
  if (countParsedKeys(json) !== keys) findFault(text);
  return json;
}

/** Counts the colons outside strings, and holds the nesting to its limit on the way. */
function countKeys(text: string): number {
  let [keys, depth] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
    } else if (character === ":") keys++;
    else if (character === "[" || character === "{") checkLimit("levels of nesting", ++depth);
    else if (character === "]" || character === "}") depth--;
  }
  return keys;
}

function countParsedKeys(json: unknown): number {
  if (typeof json !== "object" || json === null) return 0;
  let keys = 0;
  if (Array.isArray(json)) for (const entry of json) keys += countParsedKeys(entry);
  else for (const key in json) keys += 1 + countParsedKeys((json as Record<string, unknown>)[key]);
  return keys;
}

/** A slower parser that can say where the fault is. */
function findFault(text: string): void {
  if (!platform.loadJsonc) throw new InputError("the JSON is broken, or repeats a key");
  const { visit, printParseErrorCode } = platform.loadJsonc();
  const open: Set<string>[] = [];
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, offset) {
      if (open[open.length - 1].has(key)) fail(placeOf(text, offset), `the key ${quote(key)} is repeated`);
      open[open.length - 1].add(key);
    },
    onError(code, offset, length) {
      const cause = printParseErrorCode(code)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
      const found =
        offset < text.length ? quote(text.slice(offset, offset + Math.min(length || 1, 30))) : "the end of the file";
      fail(placeOf(text, offset), `broken JSON: ${cause} at ${found}`);
    },
  };
  visit(text, visitor, { disallowComments: true });
}
