// Which function reads each format. A new format needs its name and its sign in detect.ts, and a line here.
import { parseInstanceJson } from "../model/json/instance.js";
import type { Workflow } from "../model/workflow.js";
import { readBatsim } from "./benchmarks/batsim.js";
import { readMoldable } from "./benchmarks/moldable.js";
import { readPatterson } from "./benchmarks/patterson.js";
import { readPsplib } from "./benchmarks/psplib.js";
import { readSwf } from "./benchmarks/swf.js";
import type { WorkflowBuilder } from "./builder.js";
import { dotWithoutChatter, mermaidWithoutChatter } from "./chatter.js";
import type { Format } from "./format.js";
import type { ReadContext } from "./fields/context.js";
import { readCytoscape } from "./graphs/cytoscape.js";
import { readDaggen } from "./graphs/daggen.js";
import { readDot } from "./graphs/dot.js";
import { readGml } from "./graphs/gml.js";
import { readMermaid } from "./graphs/mermaid.js";
import { readNodeLink } from "./graphs/node-link.js";
import { readStg } from "./graphs/stg.js";
import { readGraphMl, readGxl } from "./graphs/xml-graphs.js";
import {
  GOOGLE_BENCHMARK,
  readGoogleBenchmarkJson,
  readGoogleBenchmarkTable,
} from "./measurements/google-benchmark.js";
import { HYPERFINE, hyperfineRecords, readHyperfine } from "./measurements/hyperfine.js";
import type { Measurement } from "./measurements/measurement.js";
import { reportRecords } from "./measurements/nextflow-report.js";
import { NEXTFLOW, readNextflow } from "./measurements/nextflow.js";
import type { Records } from "./measurements/records.js";
import { SACCT } from "./measurements/sacct-fields.js";
import { readSacct } from "./measurements/sacct.js";
import type { Signature } from "./measurements/signature.js";
import { readSnakemake, SNAKEMAKE } from "./measurements/snakemake.js";
import { readSnakemakeLog } from "./snakemake-log/read.js";
import type { TableContent } from "./tables/table.js";
import { readDax } from "./workflows/dax.js";
import { readDslab } from "./workflows/dslab.js";
import { readPegasus } from "./workflows/pegasus.js";
import { readTgff } from "./workflows/tgff.js";
import { readWfFormat } from "./workflows/wfformat.js";

/** A whole graph, measurements alone, or measurements with the edges between them. */
export type Found = Workflow | Measurement[] | TableContent;

type Reader<Input> = (input: Input, context: ReadContext, builder: WorkflowBuilder) => Found;

/** The formats that have a syntax of their own. */
export const TEXT_READERS: Partial<Record<Format, Reader<string>>> = {
  dot: (text, context) => readDot(dotWithoutChatter(text, context.account), context),
  mermaid: (text, context) => readMermaid(mermaidWithoutChatter(text, context.account), context),
  cytoscape: readCytoscape,
  "nextflow-report": (text, context) => readNextflow(reportRecords(text), context),
  "snakemake-log": readSnakemakeLog,
  daggen: readDaggen,
  stg: readStg,
  dax: readDax,
  gml: readGml,
  graphml: readGraphMl,
  gxl: readGxl,
  tgff: readTgff,
  psplib: readPsplib,
  patterson: readPatterson,
  swf: readSwf,
};

/** The formats in JSON or YAML. */
export const DOCUMENT_READERS: Partial<Record<Format, Reader<unknown>>> = {
  json: (json) => parseInstanceJson(json),
  wfformat: readWfFormat,
  "node-link": readNodeLink,
  pegasus: readPegasus,
  dslab: readDslab,
  batsim: readBatsim,
  moldable: readMoldable,
  hyperfine: (json, context) => readHyperfine(hyperfineRecords(json), context),
  "google-benchmark": readGoogleBenchmarkJson,
};

export interface ToolTable {
  readonly format: Format;
  readonly signature: Signature;
  readonly read: Reader<Records>;
}

/** The tables that are known by their headers. */
export const TOOL_TABLES: readonly ToolTable[] = [
  { format: "nextflow", signature: NEXTFLOW, read: readNextflow },
  { format: "snakemake", signature: SNAKEMAKE, read: readSnakemake },
  { format: "sacct", signature: SACCT, read: readSacct },
  { format: "hyperfine", signature: HYPERFINE, read: readHyperfine },
  { format: "google-benchmark", signature: GOOGLE_BENCHMARK, read: readGoogleBenchmarkTable },
];
