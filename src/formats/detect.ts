import { extname } from "node:path";
import { InputError } from "../model/errors.js";
import { detectSeparator } from "./text/csv-rows.js";
import { isDecimal, wordsByLine } from "./text/text.js";

export const FORMATS = ["json", "wfformat", "dot", "daggen", "stg", "dax", "csv"] as const;
export type Format = (typeof FORMATS)[number];

const ENDINGS = new Map<string, Format>([
  [".json", "json"],
  [".dot", "dot"],
  [".gv", "dot"],
  [".stg", "stg"],
  [".dax", "dax"],
  [".xml", "dax"],
]);

/** By content. Both kinds of JSON come out as `json`, and are told apart once parsed. */
export function detectFormat(text: string, path: string): Format {
  const opening = withoutLeadingComments(text).slice(0, 4096);
  if (/^(strict\s+)?(di)?graph\b[^,;]*?\{/i.test(opening) || /^(strict\s+)?digraph\b/i.test(opening)) return "dot";
  if (/^NODE(_COUNT)?\s+\d/i.test(opening)) return "daggen";
  // A title or an id may begin with anything, so here the name decides.
  const isSheet = /\.[ct]sv$/i.test(path) && !/^(\{\s*"|<\?xml|<adag)/.test(opening);
  if (!isSheet && /^[{[]/.test(opening)) return "json";
  if (!isSheet && opening.startsWith("<")) return "dax";
  const [first, second] = wordsByLine(opening);
  const isCount = first?.words.length <= 2 && first.words.every((word) => /^\d+$/.test(word));
  if (isCount && second?.words.length >= 3 && isDecimal(second.words[2])) return "stg";
  // A damaged file gets the message of the format that its name suggests.
  const named = ENDINGS.get(extname(path).toLowerCase());
  if (named) return named;
  if (isSheet || detectSeparator(text)) return "csv";
  throw new InputError(`cannot tell the format from the content; expected one of ${FORMATS.join(", ")}`);
}

function withoutLeadingComments(text: string): string {
  for (let rest = text.trimStart(); ;) {
    const closer = rest.startsWith("/*") ? "*/" : rest.startsWith("//") || rest.startsWith("#") ? "\n" : undefined;
    const end = closer ? rest.indexOf(closer) : -1;
    if (end < 0) return rest;
    rest = rest.slice(end + closer!.length).trimStart();
  }
}
