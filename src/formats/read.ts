import { InputError, within, type Warn } from "../model/errors.js";
import { asChoice, asNumber, isObject, type Range } from "../model/fields.js";
import { sha256 } from "../model/hash.js";
import { parseInstanceJson } from "../model/instance-json.js";
import type { Workflow } from "../model/workflow.js";
import { WorkflowBuilder, type ReadContext } from "./builder.js";
import { readCsvEdges } from "./csv-edges.js";
import { readCsvJobs } from "./csv-jobs.js";
import { readDaggen } from "./daggen.js";
import { readDax } from "./dax.js";
import { detectFormat, FORMATS, type Format } from "./detect.js";
import { readDot } from "./dot.js";
import { readBytes } from "./files.js";
import { parseJson } from "./json.js";
import { readStg } from "./stg.js";
import { decodeText } from "./text.js";
import { readWfFormat } from "./wfformat.js";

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

/** Reads any format. Errors and warnings name the file. */
export function readWorkflow(path: string, options: FileOptions, warn: Warn): ReadFile {
  const speed = asNumber(options.speed ?? DEFAULT_SPEED, "speed", SPEED_RANGE);
  const hashes: string[] = [];
  const open = <T>(file: string, read: (text: string, context: ReadContext) => T): T => {
    const bytes = readBytes(file);
    hashes.push(sha256(bytes));
    const context = { speed, warn: (message: string) => warn(`${file}: ${message}`) };
    return within(file, () => read(decodeText(bytes, context.warn, options.encoding), context));
  };

  const read = open(
    path,
    (text, context): { format: Format; workflow: Workflow } | { jobs: WorkflowBuilder; columns: number } => {
      const format =
        options.format === undefined ? detectFormat(text, path) : asChoice(options.format, "format", "format", FORMATS);
      if (format === "csv") {
        const jobs = new WorkflowBuilder("model");
        return { jobs, columns: readCsvJobs(text, jobs, context.warn) };
      }
      if (options.edges !== undefined)
        throw new InputError(`an edges file goes with a CSV of jobs, but this is ${format}`);
      if (format !== "json" && format !== "wfformat") return { format, workflow: TEXT_READERS[format](text, context) };
      const json = parseJson(text);
      const isWorkflow = options.format ? format === "wfformat" : isObject(json) && "workflow" in json;
      return isWorkflow
        ? { format: "wfformat", workflow: readWfFormat(json, context) }
        : { format, workflow: parseInstanceJson(json) };
    },
  );
  if ("workflow" in read) return { ...read, hashes };

  const { jobs, columns } = read;
  const finish = (context: Pick<ReadContext, "warn">): Workflow => jobs.finish(context.warn, columns);
  const workflow =
    options.edges === undefined
      ? within(path, () => finish({ warn: (message) => warn(`${path}: ${message}`) }))
      : open(options.edges, (text, context) => {
          readCsvEdges(text, jobs, context.warn);
          return finish(context);
        });
  return { workflow, format: "csv", hashes };
}

/** A scenario or a manifest, however it was saved. */
export function readJsonFile(path: string, warn: Warn): unknown {
  const bytes = readBytes(path);
  return within(path, () => parseJson(decodeText(bytes, (message) => warn(`${path}: ${message}`))));
}
