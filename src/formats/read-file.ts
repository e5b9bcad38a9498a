// One file, from its bytes to its tasks or its measurements.
import { InputError, within, type Warn } from "../base/errors.js";
import { asObject, fail } from "../base/fields.js";
import { parseInstanceJson } from "../model/json/instance.js";
import type { Workflow } from "../model/workflow.js";
import { readBatsim, readMoldable, readSwf } from "./benchmarks/batch.js";
import { readPatterson, readPsplib } from "./benchmarks/projects.js";
import { WorkflowBuilder } from "./builder.js";
import { detectDocument, detectSyntax, type Format, type Syntax } from "./detect.js";
import { Account } from "./fields/account.js";
import { ReadContext } from "./fields/context.js";
import { readDaggen } from "./graphs/daggen.js";
import { readDot } from "./graphs/dot.js";
import { readGml } from "./graphs/gml.js";
import { readMermaid } from "./graphs/mermaid.js";
import { readNodeLink } from "./graphs/node-link.js";
import { readStg } from "./graphs/stg.js";
import { readGraphMl, readGxl } from "./graphs/xml-graphs.js";
import { streamInstance } from "./instance-stream.js";
import { hyperfineRecords, isHyperfineHeader, readGoogleBenchmark, readHyperfine } from "./measurements/benchmarks.js";
import { addJobs, gatherJobs, type Measurement } from "./measurements/measurement.js";
import { isNextflowHeader, readNextflow } from "./measurements/nextflow.js";
import { jsonRecords, sheetRecords } from "./measurements/records.js";
import { isSacctHeader, readSacct } from "./measurements/sacct.js";
import { isSnakemakeHeader, readSnakemake } from "./measurements/snakemake.js";
import { refuseOversize } from "./oversize.js";
import { readEdgesFile } from "./tables/edges.js";
import { readTable, type TableContent } from "./tables/table.js";
import { readCsvRows } from "./text/csv-rows.js";
import { identityOf, readBytes, throughWindow } from "../system/files.js";
import { parseJson } from "./text/json.js";
import { decodeText } from "./text/text.js";
import { parseYaml } from "./text/yaml.js";
import { readDax } from "./workflows/dax.js";
import { readDslab } from "./workflows/dslab.js";
import { readPegasus } from "./workflows/pegasus.js";
import { readTgff } from "./workflows/tgff.js";
import { readWfFormat } from "./workflows/wfformat.js";

export interface FileContent {
  readonly format: Format;
  readonly account: Account;
  /** For a file of measurements, or a table of times. */
  readonly measurements?: readonly Measurement[];
  /** Its tasks. Measurements may be replaced by the same with more known of them. */
  toWorkflow(measurements?: readonly Measurement[]): Workflow;
}

export interface FileSettings extends Pick<
  ReadContext,
  "speed" | "columns" | "hasOtherTimes" | "taskGraph" | "timeTable"
> {
  readonly format?: Format;
  readonly encoding?: string;
  readonly edges?: string;
  readonly matched: Set<string>;
}

const TEXT_READERS: Partial<Record<Syntax, (text: string, context: ReadContext) => Workflow>> = {
  ...{ dot: readDot, daggen: readDaggen, stg: readStg, dax: readDax, gml: readGml, graphml: readGraphMl, gxl: readGxl },
  ...{ tgff: readTgff, mermaid: readMermaid, psplib: readPsplib, patterson: readPatterson, swf: readSwf },
};

const DOCUMENT_READERS: Partial<Record<Format, (json: unknown, context: ReadContext) => Workflow | Measurement[]>> = {
  json: (json) => parseInstanceJson(json),
  ...{
    wfformat: readWfFormat,
    "node-link": readNodeLink,
    pegasus: readPegasus,
    dslab: readDslab,
    batsim: readBatsim,
    moldable: readMoldable,
  },
  hyperfine: (json, context) => readHyperfine(hyperfineRecords(json), context),
  "google-benchmark": readGoogleBenchmark,
};

/** The tables that are known by their headers. */
const TOOLS = [
  ["nextflow", isNextflowHeader, readNextflow],
  ["snakemake", isSnakemakeHeader, readSnakemake],
  ["sacct", isSacctHeader, readSacct],
  ["hyperfine", isHyperfineHeader, readHyperfine],
] as const;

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

/** A scenario or a manifest, however it was saved. */
export function readJsonFile(path: string, warn: Warn): unknown {
  return withText(path, undefined, warn, parseJson);
}

export function readFile(path: string, settings: FileSettings, warnOfAny: Warn): FileContent {
  const { format: stated, encoding, edges } = settings;
  const context = new ReadContext(settings, (message) => warnOfAny(`${path}: ${message}`), settings.matched);
  const { account } = context;
  const builder = new WorkflowBuilder("model");
  const name = path.replace(/\.gz$/i, "");
  const mayStream = (stated ?? "json") === "json" && !/\.ya?ml$/i.test(name) && identityOf(path) !== undefined;
  const own = mayStream ? throughWindow(path, streamInstance) : undefined;
  const [format, found] = own
    ? (["json", own] as const)
    : withText(path, encoding, warnOfAny, (text) => readText(text, name, settings, builder, context));
  if (format === "json") account.state({ id: "id", time: "time or times", source: "edges" });
  account.close();
  if (edges !== undefined && format !== "csv") {
    throw new InputError(`${path}: an edges file goes with a CSV of jobs, not with ${format}`);
  }
  if ("graph" in found) return { format, account, toWorkflow: () => found };
  if (found.measurements?.length === 0) {
    fail(
      path,
      `there are no ${account.leftOut.length > 0 ? `measurements: left out ${account.leftOut.join(", and ")}` : "tasks"}`,
    );
  }
  const toWorkflow = (measurements = found.measurements ?? []): Workflow => {
    const processors = within(path, () => {
      const widest = addJobs(gatherJobs(measurements, context.warn), builder);
      found.addEdges?.();
      return widest;
    });
    if (edges !== undefined) {
      withText(edges, encoding, warnOfAny, (text, warn) => {
        const other = new ReadContext(settings, warn, settings.matched);
        readEdgesFile(readCsvRows(text), builder, other);
        Object.assign(account.used, { ...other.account.used, ...account.used });
        account.see(other.account.ignored);
      });
    }
    // What can still go wrong, such as a cycle, lies in the edges.
    const last = edges ?? path;
    const timeAttribute = found.timeAttribute ?? (format === "csv" ? undefined : account.used.time);
    return within(last, () =>
      builder.finish((message) => warnOfAny(`${last}: ${message}`), { processors, timeAttribute }),
    );
  };
  return { format, account, measurements: found.measurements, toWorkflow };
}

function readText(
  text: string,
  name: string,
  { format: stated, edges }: FileSettings,
  builder: WorkflowBuilder,
  context: ReadContext,
): [Format, Workflow | TableContent] {
  const syntax = stated ?? detectSyntax(text, name);
  refuseOversize(text, syntax);
  const isJson = /^\s*[{[]/.test(text) && !/\.ya?ml$/i.test(name);
  if (syntax === "snakemake" && isJson) {
    const lines = text
      .split("\n")
      .flatMap((line, index) => (line.trim() ? [{ place: `line ${index + 1}`, line }] : []));
    const entries = lines.map(({ place, line }) => ({
      place,
      fields: within(place, () => asObject(parseJson(line), "")),
    }));
    return [syntax, { measurements: readSnakemake(jsonRecords(entries), context) }];
  }
  if (syntax === "csv" || syntax === "edges" || (TOOLS.some(([tool]) => tool === syntax) && !isJson)) {
    const sheet = readCsvRows(text);
    for (const [tool, isHeader, read] of TOOLS.filter(([each]) => (stated ?? each) === each)) {
      const records = sheetRecords(sheet, isHeader, context.warn);
      if (records) return [tool, { measurements: read(records, context) }];
      if (stated) fail("line 1", `expected the header that ${tool} writes`);
    }
    return [
      "csv",
      readTable(sheet, builder, context, stated === "edges" ? "edges" : stated || edges ? "times" : undefined),
    ];
  }
  if (TEXT_READERS[syntax]) return [syntax as Format, TEXT_READERS[syntax](text, context)];
  const json =
    isJson || stated === "json" || (!stated && /\.json$/i.test(name) && !/^\s*[\w#%-]/.test(text))
      ? parseJson(text)
      : parseYaml(text);
  const detected = stated ?? detectDocument(json);
  const format = detected === "json" && !isJson ? "node-link" : detected;
  const found = (DOCUMENT_READERS[format] ?? fail("", `this is JSON, which ${format} is not`))(json, context);
  return [format, Array.isArray(found) ? { measurements: found } : found];
}
