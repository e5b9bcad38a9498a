import { extname } from "node:path";
import { isDecimal } from "../base/decimal.js";
import { keyAmong, valueAt } from "../base/entries.js";
import { InputError } from "../base/errors.js";
import { isObject, type Fields } from "../base/fields.js";
import { pattersonIn } from "./benchmarks/projects.js";
import { isTimeName, sideOf } from "./fields/names.js";
import { mermaidIn } from "./graphs/mermaid.js";
import { graphsIn, LINKS } from "./graphs/node-link.js";
import { withoutLeadingComments } from "./text/comments.js";
import { detectSeparator } from "./text/csv-rows.js";
import { wordsByLine } from "./text/text.js";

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
  "mermaid",
  "psplib",
  "patterson",
  "swf",
  "batsim",
  "moldable",
  "snakemake",
  "sacct",
  "hyperfine",
  "google-benchmark",
] as const;

/** A format of files that Allot reads. */
export type Format = (typeof FORMATS)[number];

/** A document is JSON or YAML, whose format shows only once it is parsed. */
export type Syntax = Format | "document";

const ENDINGS = new Map<string, Syntax>([
  ...[".json", ".yaml", ".yml"].map((ending) => [ending, "document"] as const),
  ...(["dot", "stg", "dax", "gml", "graphml", "gxl", "tgff"] as const).map((format) => [`.${format}`, format] as const),
  [".gv", "dot"],
  [".mmd", "mermaid"],
  [".sm", "psplib"],
  [".mm", "psplib"],
  [".rcp", "patterson"],
  [".swf", "swf"],
  [".xml", "dax"],
]);

/** By content. */
export function detectSyntax(text: string, path: string): Syntax {
  const opening = withoutLeadingComments(text).slice(0, 4096);
  if (
    /^(---|%%|flowchart\b|graph[ \t]+(TB|TD|BT|RL|LR)\b|<(!doctype html|html|!--|pre|div))/i.test(opening) &&
    mermaidIn(text)
  ) {
    return "mermaid";
  }
  if (/^\s*PRECEDENCE RELATIONS:/im.test(text.slice(0, 1 << 14))) return "psplib";
  if (
    /^[ \t]*\d+([ \t]+-?[\d.]+){17}[ \t]*$/m.test(
      text
        .slice(0, 1 << 16)
        .replace(/^\s*;.*\n/gm, "")
        .split("\n", 1)[0],
    ) &&
    /^;|\s-1\s/.test(opening)
  ) {
    return "swf";
  }
  if (/^\{.*"h:m:s"/.test(opening)) return "snakemake";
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
  if (text.length < 1 << 24 && !/\.stg$/i.test(path) && pattersonIn(text)) return "patterson";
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
  const has = (list: string, ...keys: string[]): boolean => {
    const [first] = [valueAt(json, list)].flat();
    return isObject(first) && keys.every((key) => keyAmong(first, key));
  };
  if (
    keyAmong(json, "jobs") &&
    (keyAmong(json, "pegasus", "jobdependencies", "x-pegasus") ||
      has("jobs", "type", "uses") ||
      has("jobs", "profiles"))
  ) {
    return "pegasus";
  }
  if (has("jobs", "res", "profile") && keyAmong(json, "profiles")) return "batsim";
  if (has("jobs", "processingtimes")) return "moldable";
  if (has("results", "command", "mean")) return "hyperfine";
  if (has("benchmarks", "name") && (keyAmong(json, "context") || has("benchmarks", "real_time"))) {
    return "google-benchmark";
  }
  if (!Array.isArray(tasks)) return graphs.length > 0 ? "node-link" : "workflow" in json ? "wfformat" : "json";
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
