import { InputError, within, type Warn } from "../model/errors.js";
import { asChoice, asNumber, isObject, type Range } from "../model/fields.js";
import { sha256 } from "../model/hash.js";
import { parseInstanceJson } from "../model/instance-json.js";
import type { Workflow } from "../model/workflow.js";
import { WorkflowBuilder } from "./builder.js";
import { readCsvEdges } from "./tables/csv-edges.js";
import { readCsvJobs } from "./tables/csv-jobs.js";
import { readDaggen } from "./graphs/daggen.js";
import { readDax } from "./workflows/dax.js";
import { detectFormat, FORMATS, type Format } from "./detect.js";
import { readDot } from "./graphs/dot.js";
import { readBytes } from "./text/files.js";
import { parseJson } from "./text/json.js";
import { readStg } from "./graphs/stg.js";
import { decodeText } from "./text/text.js";
import { readWfFormat } from "./workflows/wfformat.js";

export const DEFAULT_SPEED = 1e9;
export const SPEED_RANGE: Range = { min: 1e-30, max: 1e30 };

export interface FileOptions {
  /** Default: told by the content. */
  readonly format?: Format;
  /** The second file of a CSV pair. */
  readonly edges?: string;
  /** Flops a second, for DOT and DAGGEN. Default 1e9. */
  readonly speed?: number;
  /** The code page of a file that is not Unicode. Default Windows-1252, with a warning. */
  readonly encoding?: string;
}

export interface ReadFile {
  readonly workflow: Workflow;
  readonly format: Format;
  /** SHA-256 of the file, and of its edges file. */
  readonly hashes: string[];
}

const TEXT_READERS = { dot: readDot, daggen: readDaggen, stg: readStg, dax: readDax };

/** A decoded file, with the means to complain about it by name. */
interface TextFile {
  readonly path: string;
  readonly text: string;
  readonly hash: string;
  readonly warn: Warn;
}

function openText(path: string, warnOfAny: Warn, encoding?: string): TextFile {
  const bytes = readBytes(path);
  const warn: Warn = (message) => warnOfAny(`${path}: ${message}`);
  return { path, text: within(path, () => decodeText(bytes, warn, encoding)), hash: sha256(bytes), warn };
}

/** Reads any format. Errors and warnings name the file. */
export function readWorkflow(path: string, options: FileOptions, warn: Warn): ReadFile {
  const speed = asNumber(options.speed ?? DEFAULT_SPEED, "speed", SPEED_RANGE);
  const stated = options.format === undefined ? undefined : asChoice(options.format, "format", "format", FORMATS);
  const file = openText(path, warn, options.encoding);
  const format = stated ?? within(path, () => detectFormat(file.text, path));
  if (format === "csv") {
    return readCsvPair(file, options.edges === undefined ? undefined : openText(options.edges, warn, options.encoding));
  }
  const [context, hashes] = [{ speed, warn: file.warn }, [file.hash]];
  return within(path, () => {
    if (options.edges !== undefined) throw new InputError(`an edges file goes with a CSV of jobs, not with ${format}`);
    if (format !== "json" && format !== "wfformat") {
      return { format, hashes, workflow: TEXT_READERS[format](file.text, context) };
    }
    const json = parseJson(file.text);
    const isOurs = stated ? stated === "json" : !(isObject(json) && "workflow" in json);
    if (isOurs) return { format, hashes, workflow: parseInstanceJson(json) };
    return { format: "wfformat", hashes, workflow: readWfFormat(json, context) };
  });
}

function readCsvPair(jobs: TextFile, edges: TextFile | undefined): ReadFile {
  const builder = new WorkflowBuilder("model");
  const columns = within(jobs.path, () => readCsvJobs(jobs.text, builder, jobs.warn));
  if (edges) within(edges.path, () => readCsvEdges(edges.text, builder, edges.warn));
  // What can still go wrong, such as a cycle, lies in the edges.
  const { path, warn } = edges ?? jobs;
  const workflow = within(path, () => builder.finish(warn, columns));
  return { format: "csv", hashes: edges ? [jobs.hash, edges.hash] : [jobs.hash], workflow };
}

/** A scenario or a manifest, however it was saved. */
export function readJsonFile(path: string, warn: Warn): unknown {
  const { text } = openText(path, warn);
  return within(path, () => parseJson(text));
}
