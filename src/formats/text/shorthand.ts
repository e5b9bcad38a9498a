// One-line forms of the JSON objects, such as `power:0.7` and `layered:tasks=50,width=0.3`.
import { decimalOf, isDecimal } from "../../base/decimal.js";
import { quote, within } from "../../base/errors.js";
import { asChoice, fail, type Fields } from "../../base/fields.js";
import { LAW_KEYS } from "../../model/json/law.js";
import type { LawType } from "../../model/speedup/laws.js";
import { parseJson } from "./json.js";

/** A comma within parentheses splits nothing. They nest once, for the draws in a product. */
export function splitAtCommas(text: string): string[] {
  return text.match(/(?:\((?:[^()]|\([^()]*\))*\)|\([^)]*\)|[^,])+/g) ?? [];
}

/** A number, a draw such as `uniform(1,100)`, or else text. */
export function parseValueText(text: string, place: string): unknown {
  const trimmed = text.trim();
  if (trimmed.startsWith("{")) return within(place, () => parseJson(trimmed));
  if (/^daggen(\(\))?$/.test(trimmed)) return { daggen: {} };
  const product = /^product\(((?:[^()]|\([^()]*\))*)\)$/.exec(trimmed);
  if (product) return { product: splitAtCommas(product[1]).map((part) => parseValueText(part, place)) };
  const draw = /^([\w-]+)\(([^()]*)\)$/.exec(trimmed);
  if (draw) {
    const values = draw[2].split(",").map((part) => parseValueText(part, place));
    return { [draw[1]]: draw[1] === "exponential" && values.length === 1 ? values[0] : values };
  }
  return isDecimal(trimmed) ? decimalOf(trimmed) : trimmed;
}

/** `type`, `type:key=value,key=value`, or JSON. `bareKey` names the key of a value that stands alone. */
export function parseShorthand(text: string, place: string, bareKey?: (type: string) => string): Fields {
  if (text.trim().startsWith("{")) return parseValueText(text, place) as Fields;
  const [, type, rest] = /^([^:]*):?([^]*)$/.exec(text.trim())!;
  const fields = parseAssignments(rest, place, bareKey && (() => bareKey(type)));
  return "type" in fields ? fail(place, `${quote(text)} gives a key twice`) : { type, ...fields };
}

/** `key=value,key=value`. */
export function parseAssignments(text: string, place: string, bareKey?: () => string): Fields {
  const entries = splitAtCommas(text).map((part): [string, unknown] => {
    const equals = part.indexOf("=");
    const key = equals < 0 ? bareKey?.() : part.slice(0, equals).trim();
    return [
      key ?? fail(place, `expected key=value, found ${quote(part)}`),
      parseValueText(part.slice(equals + 1), place),
    ];
  });
  const fields = Object.fromEntries(entries);
  return Object.keys(fields).length < entries.length ? fail(place, `${quote(text)} gives a key twice`) : fields;
}

export function parseLawText(text: string, place: string): Fields {
  const formula = /^\s*formula:(?:\s*expression\s*=)?([^]*)$/.exec(text);
  if (formula) return { type: "formula", expression: formula[1] };
  return parseShorthand(
    text,
    place,
    (type) => LAW_KEYS[asChoice(type, place, "law", Object.keys(LAW_KEYS) as LawType[])][0],
  );
}
