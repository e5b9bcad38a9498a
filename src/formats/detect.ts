// Tells the format of a file by its content.
import { extname } from "node:path";
import { isDecimal } from "../base/decimal.js";
import { keyAmong, valueAt } from "../base/entries.js";
import { InputError } from "../base/errors.js";
import { isObject, type Fields } from "../base/fields.js";
import { isPatterson } from "./benchmarks/patterson.js";
import { graphAfterChatter, opensAsDot } from "./chatter.js";
import { isCytoscape } from "./graphs/cytoscape.js";
import { FORMATS, type Format } from "./format.js";
import { graphFormatOf } from "./graphs/detect-graph.js";
import { mermaidIn } from "./graphs/mermaid-parser.js";
import { isNextflowReport } from "./measurements/nextflow-report.js";
import { isSnakemakeLog } from "./snakemake-log/read.js";
import { withoutLeadingComments } from "./text/comments.js";
import { detectSeparator } from "./text/csv-rows.js";
import { wordsByLine } from "./text/text.js";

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

/** What the signs look at. */
interface Sample {
  readonly text: string;
  /** The start of the text, after any comments. */
  readonly opening: string;
  readonly path: string;
}

type Sign = (sample: Sample) => Syntax | false | undefined;

const OPENING_LENGTH = 1 << 12;
/** A mark that need not open its file is looked for this far. */
const HEAD_LENGTH = 1 << 16;

/** The first sign that shows decides, so the surer ones come first. */
const SIGNS: readonly Sign[] = [
  ({ text }) => isNextflowReport(text) && "nextflow-report",
  ({ text }) => isCytoscape(text) && "cytoscape",
  (sample) => isMermaid(sample) && "mermaid",
  ({ text }) => /^\s*PRECEDENCE RELATIONS(:|\s*$)/im.test(text.slice(0, 1 << 14)) && "psplib",
  (sample) => isSwf(sample) && "swf",
  (sample) => isBenchmarkLine(sample) && "snakemake",
  ({ opening }) => opensAsDot(opening) && "dot",
  ({ opening }) => /^(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[/i.test(opening) && "gml",
  ({ opening }) => /^NODE(_COUNT)?\s+\d/i.test(opening) && "daggen",
  ({ opening }) => /^@\w+\s+[\d.]/.test(opening) && "tgff",
  (sample) => isMarkup(sample) && markupFormat(sample),
  (sample) => !isNamedAsSheet(sample) && graphAfterChatter(sample.text.slice(0, 1 << 20)),
  ({ text }) => isSnakemakeLog(text) && "snakemake-log",
  (sample) => isMarkup(sample) && "dax",
  (sample) => isDocument(sample) && "document",
  ({ text, path }) => isPatterson(text, path) && "patterson",
  (sample) => isStg(sample) && "stg",
  // A damaged file gets the message of the format that its name suggests.
  ({ path }) => ENDINGS.get(extname(path).toLowerCase()),
  (sample) => isSheet(sample) && "csv",
];

export function detectSyntax(text: string, path: string): Syntax {
  const sample = { text, path, opening: withoutLeadingComments(text).slice(0, OPENING_LENGTH) };
  for (const sign of SIGNS) {
    const syntax = sign(sample);
    if (syntax) return syntax;
  }
  throw new InputError(`cannot tell the format from the content; expected one of ${FORMATS.join(", ")}`);
}

function isMermaid({ text, opening }: Sample): boolean {
  const mayBe = /^(---|%%|flowchart\b|graph[ \t]+(TB|TD|BT|RL|LR)\b|<(!doctype html|html|!--|pre|div))/i.test(opening);
  return mayBe && mermaidIn(text) !== undefined;
}

/** A job has 18 numbers. So has a row of times, but without comments or a -1 for what is unknown. */
function isSwf({ text, opening }: Sample): boolean {
  const withoutComments = text.slice(0, HEAD_LENGTH).replace(/^\s*;.*\n/gm, "");
  const [firstJob] = withoutComments.split("\n", 1);
  return /^[ \t]*\d+([ \t]+-?[\d.]+){17}[ \t]*$/.test(firstJob) && /^;|\s-1\s/.test(opening);
}

/** Snakemake's benchmarks may be a JSON object on each line. */
function isBenchmarkLine({ opening }: Sample): boolean {
  const [line] = opening.split("\n", 1);
  if (!line.startsWith("{")) return false;
  const isNested = /"(tasks|nodes|jobs|workflow)"\s*:\s*[[{]/.test(line);
  return line.includes('"h:m:s"') || (!isNested && line.includes('"mean_load"') && line.includes('"max_vms"'));
}

/** A table's title or its first id may begin with anything, so the file's name has a say. */
function isNamedAsSheet({ opening, path }: Sample): boolean {
  return /\.[ct]sv$/i.test(path) && !/^(\{\s*"|<\?xml|<(adag|graphml|gxl)|<!doctype html|<html)/i.test(opening);
}

function isMarkup(sample: Sample): boolean {
  return sample.opening.startsWith("<") && !isNamedAsSheet(sample);
}

/** By its root element. The pages that Allot reads have been told by now. */
function markupFormat({ text }: Sample): Format | undefined {
  const root = /<(?:\w+:|!doctype )?(graphml|gxl|adag|html)[\s>]/i.exec(text.slice(0, HEAD_LENGTH))?.[1].toLowerCase();
  if (root === "html") refusePage(text);
  return root === "adag" ? "dax" : (root as Format | undefined);
}

function refusePage(text: string): never {
  const isTimeline = text.includes("Processes execution timeline");
  const page = isTimeline ? "Nextflow's timeline" : "an HTML page";
  throw new InputError(
    `this is ${page}, which Allot does not read; of such pages it reads Nextflow's execution report and its graph, and Mermaid flowcharts`,
  );
}

function isDocument(sample: Sample): boolean {
  const { text, opening } = sample;
  if (isNamedAsSheet(sample)) return false;
  if (/^[{[]/.test(opening)) return true;
  const opensAsYaml = /^(%YAML|---|["']?[\w-]+["']?\s*:(\s|$))/.test(opening);
  return opensAsYaml && /^\s*["']?(nodes|tasks|vertices|jobs|workflow)["']?\s*:/im.test(text);
}

/** The number of tasks, and then a task with its time and its number of predecessors. */
function isStg({ opening }: Sample): boolean {
  const [first, second] = wordsByLine(opening);
  const isCount = first?.words.length <= 2 && first.words.every((word) => /^\d+$/.test(word));
  return isCount && second?.words.length >= 3 && isDecimal(second.words[2]);
}

function isSheet(sample: Sample): boolean {
  if (isNamedAsSheet(sample) || detectSeparator(sample.text)) return true;
  // sacct rules off its header with dashes, and people paste the command above it.
  if (/^ *-+( +-+)+ *$/m.test(sample.opening)) return true;
  const [first, second] = wordsByLine(sample.opening);
  return first?.words.length > 1 && second?.words.length === first.words.length;
}

/** By shape. */
export function detectDocument(json: unknown): Format {
  return (isObject(json) && toolOf(json)) || graphFormatOf(json);
}

/** A tool's document is its own even if it lacks the times. */
function toolOf(json: Fields): Format | undefined {
  const firstOf = (list: string): Fields => [valueAt(json, list)].flat().find(isObject) ?? {};
  const result = firstOf("results");
  const marks = ["command", "mean", "stddev", "times", "exit_codes"].filter((key) => keyAmong(result, key));
  if (marks.length > 1 && !keyAmong(json, "tasks", "nodes", "jobs", "workflow")) return "hyperfine";
  const run = firstOf("benchmarks");
  const isRun = keyAmong(json, "context") || keyAmong(run, "real_time", "time_unit", "run_type");
  return keyAmong(run, "name") && isRun ? "google-benchmark" : undefined;
}
