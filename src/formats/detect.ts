import { extname } from "node:path";
import { InputError } from "../base/errors.js";
import { isObject, type Fields } from "../base/fields.js";
import { graphsIn, LINKS } from "./graphs/node-link.js";
import { sideOf } from "./tables/headings.js";
import { detectSeparator } from "./text/csv-rows.js";
import { keyAmong } from "./text/entries.js";
import { isDecimal, wordsByLine } from "./text/text.js";
import { isTimeName } from "./time-rule.js";

export const FORMATS = [
  "json",
  "wfformat",
  "dot",
  "daggen",
  "stg",
  "dax",
  "csv",
  "edges",
  "gml",
  "graphml",
  "gxl",
  "node-link",
  "pegasus",
  "dslab",
  "tgff",
  "nextflow",
] as const;
export type Format = (typeof FORMATS)[number];

/** A document is JSON or YAML, whose format shows only once it is parsed. */
export type Syntax = Format | "document";

const ENDINGS = new Map<string, Syntax>([
  ...[".json", ".yaml", ".yml"].map((ending) => [ending, "document"] as const),
  ...(["dot", "stg", "dax", "gml", "graphml", "gxl", "tgff"] as const).map((format) => [`.${format}`, format] as const),
  [".gv", "dot"],
  [".xml", "dax"],
]);

/** By content. */
export function detectSyntax(text: string, path: string): Syntax {
  const opening = withoutLeadingComments(text).slice(0, 4096);
  if (/^(strict\s+)?(di)?graph\b[^,;:[]*?\{/i.test(opening) || /^(strict\s+)?digraph\b/i.test(opening)) return "dot";
  if (/^(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[/i.test(opening)) return "gml";
  if (/^NODE(_COUNT)?\s+\d/i.test(opening)) return "daggen";
  if (/^@\w+\s+[\d.]/.test(opening)) return "tgff";
  // A title or an id may begin with anything, so here the name decides.
  const isSheet = /\.[ct]sv$/i.test(path) && !/^(\{\s*"|<\?xml|<(adag|graphml|gxl))/.test(opening);
  if (!isSheet && /^[{[]/.test(opening)) return "document";
  if (!isSheet && opening.startsWith("<")) {
    const root = /<(?:\w+:)?(graphml|gxl|adag)[\s>]/i.exec(text.slice(0, 1 << 16))?.[1].toLowerCase();
    return root === "graphml" || root === "gxl" ? root : "dax";
  }
  const isYaml =
    /^(%YAML|---|["']?[\w-]+["']?\s*:(\s|$))/.test(opening) &&
    /^\s*["']?(nodes|tasks|vertices|jobs|workflow)["']?\s*:/im.test(text);
  if (!isSheet && isYaml) return "document";
  const [first, second] = wordsByLine(opening);
  const isCount = first?.words.length <= 2 && first.words.every((word) => /^\d+$/.test(word));
  if (isCount && second?.words.length >= 3 && isDecimal(second.words[2])) return "stg";
  // A damaged file gets the message of the format that its name suggests.
  const named = ENDINGS.get(extname(path).toLowerCase());
  if (named) return named;
  if (isSheet || detectSeparator(text) || (first?.words.length > 1 && second?.words.length === first.words.length)) {
    return "csv";
  }
  throw new InputError(`cannot tell the format from the content; expected one of ${FORMATS.join(", ")}`);
}

/** By shape. What is none of the others is ours, and gets our messages. */
export function detectDocument(json: unknown): Format {
  if (!isObject(json)) return "json";
  const graphs = graphsIn(json);
  const { workflow, tasks, edges } = json;
  if (isObject(workflow) && !keyAmong(workflow, "nodes", ...LINKS)) return "wfformat";
  if (keyAmong(json, "jobs") && keyAmong(json, "pegasus", "jobdependencies", "x-pegasus")) return "pegasus";
  if (!Array.isArray(tasks)) {
    return graphs.length > 0
      ? "node-link"
      : "workflow" in json
        ? "wfformat"
        : keyAmong(json, "jobs")
          ? "pegasus"
          : "json";
  }
  const sample = tasks.slice(0, 100).filter(isObject);
  const links =
    keyAmong(json, "links", "dependencies", "arcs") ??
    (Array.isArray(edges) && isObject(edges[0]) ? "edges" : undefined);
  if (!links && !edges && sample.some((task) => "flops" in task && "name" in task)) return "dslab";
  const isForeign = (task: Fields): boolean =>
    Object.keys(task).some((key) => sideOf(key) || (isTimeName(key) && !("time" in task || "times" in task)));
  return links ||
    sample.some(isForeign) ||
    (sample.length > 0 && sample.every((task) => !("id" in task) && "name" in task))
    ? "node-link"
    : "json";
}

function withoutLeadingComments(text: string): string {
  for (let rest = text.trimStart(); ;) {
    const closer = rest.startsWith("/*") ? "*/" : rest.startsWith("//") || rest.startsWith("#") ? "\n" : undefined;
    const end = closer ? rest.indexOf(closer) : -1;
    if (end < 0) return rest;
    rest = rest.slice(end + closer!.length).trimStart();
  }
}
