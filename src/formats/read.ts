import { InputError, within, type Warn } from "../base/errors.js";
import { asChoice, asNumber, optional, type Range } from "../base/fields.js";
import { parseInstanceJson } from "../model/json/instance.js";
import { BETWEEN, type Between } from "../model/speedup/measured.js";
import { fillSizes, type Workflow } from "../model/workflow.js";
import { WorkflowBuilder, type ReadContext } from "./builder.js";
import { detectDocument, detectSyntax, FORMATS, type Format } from "./detect.js";
import { readDaggen } from "./graphs/daggen.js";
import { readDot } from "./graphs/dot.js";
import { readGml } from "./graphs/gml.js";
import { readNodeLink } from "./graphs/node-link.js";
import { readStg } from "./graphs/stg.js";
import { readGraphMl, readGxl } from "./graphs/xml-graphs.js";
import { streamInstance } from "./instance-stream.js";
import { joinScaling } from "./scaling.js";
import { readEdgesFile } from "./tables/edges.js";
import { readTable } from "./tables/table.js";
import { MOST_TITLE_ROWS, readCsvRows } from "./text/csv-rows.js";
import { identityOf, readBytes, throughWindow } from "./text/files.js";
import { parseJson } from "./text/json.js";
import { decodeText } from "./text/text.js";
import { parseYaml } from "./text/yaml.js";
import { readDax } from "./workflows/dax.js";
import { readDslab } from "./workflows/dslab.js";
import { isNextflowHeader, readNextflowTrace } from "./workflows/nextflow-trace.js";
import { readPegasus } from "./workflows/pegasus.js";
import { readTgff } from "./workflows/tgff.js";
import { readWfFormat } from "./workflows/wfformat.js";

export const DEFAULT_SPEED = 1e9;
export const SPEED_RANGE: Range = { min: 1e-30, max: 1e30 };
export const BLOCK_NUMBER: Range = { min: 0, integer: true };

export interface FileOptions {
  /** Default: told by the content. */
  readonly format?: Format;
  /** The edges that go with a table of tasks. */
  readonly edges?: string;
  /** Flops a second, for formats that record flops. Default 1e9. */
  readonly speed?: number;
  /** The code page of a file that is not Unicode. Default Windows-1252, with a warning. */
  readonly encoding?: string;
  /** The attribute or column that holds the times. Default: told by its name. */
  readonly timeAttribute?: string;
  /** A file of measured times, by task id or kind. */
  readonly scaling?: string;
  /** What the sizes that were not measured take. Default `hold`. */
  readonly between?: Between;
  /** For TGFF: the number of the graph, and of the table of times. Default: the first. */
  readonly taskGraph?: number;
  readonly timeTable?: number;
}

export interface ReadFile {
  readonly workflow: Workflow;
  readonly format: Format;
}

const TEXT_READERS = {
  dot: readDot,
  daggen: readDaggen,
  stg: readStg,
  dax: readDax,
  gml: readGml,
  graphml: readGraphMl,
  gxl: readGxl,
  tgff: readTgff,
};
const DOCUMENT_READERS = {
  json: (json: unknown) => parseInstanceJson(json),
  wfformat: readWfFormat,
  "node-link": readNodeLink,
  pegasus: readPegasus,
  dslab: readDslab,
};

/** Reads a file's text, and puts its name before every error and warning of `action`. */
export function withText<T>(
  path: string,
  encoding: string | undefined,
  warnOfAny: Warn,
  action: (text: string, warn: Warn) => T,
): T {
  const warn: Warn = (message) => warnOfAny(`${path}: ${message}`);
  const decode = (bytes: Buffer): string => within(path, () => decodeText(bytes, warn, encoding));
  const text = decode(readBytes(path));
  return within(path, () => action(text, warn));
}

/** Reads any format. `time` only tells that the user gives times too. Errors and warnings name the file. */
export function readWorkflow(path: string, options: FileOptions & { readonly time?: unknown }, warn: Warn): ReadFile {
  const { scaling, encoding, speed } = options;
  const between = optional(options.between, "between", (value, place) => asChoice(value, place, "rule", BETWEEN));
  const { workflow: own, format } = readOne(path, options, (options.time ?? scaling) !== undefined, warn);
  let workflow = own;
  if (scaling !== undefined) {
    const table = readOne(
      scaling,
      { encoding, speed },
      false,
      (message) => /has no edges/.test(message) || warn(message),
    ).workflow;
    workflow = within(scaling, () => joinScaling(own, table, (message) => warn(`${scaling}: ${message}`)));
  }
  return { workflow: fillSizes(workflow, between, (message) => warn(`${scaling ?? path}: ${message}`)), format };
}

function readOne(path: string, options: FileOptions, hasOtherTimes: boolean, warnOfAny: Warn): ReadFile {
  const speed = asNumber(options.speed ?? DEFAULT_SPEED, "speed", SPEED_RANGE);
  const stated = optional(options.format, "format", (value, place) => asChoice(value, place, "format", FORMATS));
  const { edges, encoding, timeAttribute } = options;
  const builder = new WorkflowBuilder("model");
  const mayStream = (stated ?? "json") === "json" && !/\.ya?ml$/i.test(path) && identityOf(path) !== undefined;
  const own = mayStream ? throughWindow(path, streamInstance) : undefined;
  const found = own
    ? ({ format: "json", workflow: own } as const)
    : withText(path, encoding, warnOfAny, (text, warn): ReadFile | ReturnType<typeof readTable> => {
        const context: ReadContext = { ...options, speed, warn, hasOtherTimes };
        const syntax = stated ?? detectSyntax(text, path);
        if (syntax === "csv" || syntax === "edges" || syntax === "nextflow") {
          const sheet = readCsvRows(text);
          const isTrace = stated
            ? stated === "nextflow"
            : sheet.rows.slice(0, MOST_TITLE_ROWS).some(({ cells }) => isNextflowHeader(cells));
          if (isTrace) return { format: "nextflow", workflow: readNextflowTrace(sheet, context) };
          return readTable(sheet, builder, context, {
            holds: stated === "edges" ? "edges" : stated || edges ? "times" : undefined,
          });
        }
        if (syntax in TEXT_READERS) {
          const format = syntax as keyof typeof TEXT_READERS;
          return { format, workflow: TEXT_READERS[format](text, context) };
        }
        const isJson = /^\s*[{[]/.test(text) && !/\.ya?ml$/i.test(path);

        const json =
          isJson || stated === "json" || (!stated && /\.json$/i.test(path) && !/^\s*[\w#%-]/.test(text))
            ? parseJson(text)
            : parseYaml(text);
        const detected = stated ?? detectDocument(json);
        const format = (detected === "json" && !isJson ? "node-link" : detected) as keyof typeof DOCUMENT_READERS;
        return { format, workflow: DOCUMENT_READERS[format](json, context) };
      });

  if ("format" in found) {
    const { format, workflow } = found;
    if (edges !== undefined) throw new InputError(`${path}: an edges file goes with a CSV of jobs, not with ${format}`);
    if (timeAttribute !== undefined && workflow.timeAttribute === undefined && format !== "pegasus") {
      throw new InputError(
        `${path}: the format ${format} has a fixed place for its times, so there is no attribute to choose`,
      );
    }
    return found;
  }
  if (edges !== undefined) {
    withText(edges, encoding, warnOfAny, (text, warn) => readEdgesFile(readCsvRows(text), builder, warn));
  }
  // What can still go wrong, such as a cycle, lies in the edges.
  const last = edges ?? path;
  return {
    format: "csv",
    workflow: within(last, () => builder.finish((message) => warnOfAny(`${last}: ${message}`), found)),
  };
}

/** A scenario or a manifest, however it was saved. */
export function readJsonFile(path: string, warn: Warn): unknown {
  return withText(path, undefined, warn, parseJson);
}
