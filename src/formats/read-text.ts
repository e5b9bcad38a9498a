// Hands a file's text to the reader of its format.
import { within } from "../base/errors.js";
import { asObject, fail } from "../base/fields.js";
import type { WorkflowBuilder } from "./builder.js";
import { detectDocument, detectSyntax } from "./detect.js";
import type { Format } from "./format.js";
import type { ReadContext } from "./fields/context.js";
import { jsonRecords, sheetRecords, type Records } from "./measurements/records.js";
import { bearsSignature, hasNamesOf } from "./measurements/signature.js";
import { readSnakemake } from "./measurements/snakemake.js";
import { refuseOversize } from "./oversize.js";
import { DOCUMENT_READERS, TEXT_READERS, TOOL_TABLES, type Found } from "./readers.js";
import { readTable } from "./tables/table.js";
import { readCsvRows } from "./text/csv-rows.js";
import { parseJson } from "./text/json.js";
import { parseYaml } from "./text/yaml.js";

export interface Source {
  readonly text: string;
  /** The file's path, without .gz. */
  readonly name: string;
  /** The format that the user has named. */
  readonly stated?: Format;
  /** The edges are in another file, so a table here holds times. */
  readonly hasEdgesElsewhere: boolean;
}

export interface Reading {
  readonly format: Format;
  readonly found: Found;
}

export function readText(source: Source, context: ReadContext, builder: WorkflowBuilder): Reading {
  const { text, name, stated } = source;
  const syntax = stated ?? detectSyntax(text, name);
  refuseOversize(text, syntax);
  if (syntax === "document") return readDocument(source, context, builder);
  if (syntax === "csv" || syntax === "edges") return readSheet(source, context, builder);

  const read = TEXT_READERS[syntax];
  if (read) return { format: syntax, found: read(text, context, builder) };

  // Some tools write either a table or JSON.
  const mayBeTable = TOOL_TABLES.some(({ format }) => format === syntax);
  if (mayBeTable && !opensAsJson(source)) return readSheet(source, context, builder);
  if (syntax === "snakemake") return { format: syntax, found: readSnakemake(jsonLines(text), context) };
  return readDocument(source, context, builder);
}

function opensAsJson({ text, name }: Source): boolean {
  return /^\s*[{[]/.test(text) && !/\.ya?ml$/i.test(name);
}

function readSheet(
  { text, stated, hasEdgesElsewhere }: Source,
  context: ReadContext,
  builder: WorkflowBuilder,
): Reading {
  const sheet = readCsvRows(text);
  const tools = TOOL_TABLES.filter(({ format }) => stated === undefined || stated === format);
  for (const { format, signature, read } of tools) {
    const isHeader = stated ? hasNamesOf : bearsSignature;
    const records = sheetRecords(sheet, (cells) => isHeader(cells, signature), context.warn);
    if (records) return { format, found: read(records, context, builder) };
    if (stated) fail("line 1", `expected the header that ${format} writes`);
  }
  const holdsTimes = stated === "csv" || hasEdgesElsewhere;
  const holds = stated === "edges" ? "edges" : holdsTimes ? "times" : undefined;
  return { format: "csv", found: readTable(sheet, builder, context, holds) };
}

function readDocument(source: Source, context: ReadContext, builder: WorkflowBuilder): Reading {
  const json = isMeantAsJson(source) ? parseJson(source.text) : parseYaml(source.text);
  const detected = source.stated ?? detectDocument(json);
  // Allot's own format is never YAML.
  const format = detected === "json" && !opensAsJson(source) ? "node-link" : detected;
  const read = DOCUMENT_READERS[format] ?? fail("", `this is JSON, which ${format} is not`);
  return { format, found: read(json, context, builder) };
}

/** Damaged JSON is to get the messages of JSON, and not those of YAML. */
function isMeantAsJson(source: Source): boolean {
  const { text, name, stated } = source;
  if (opensAsJson(source)) return true;
  if (stated) return stated === "json";
  const opensAsYaml = /^\s*[\w#%-]/.test(text);
  return /\.json$/i.test(name) && !opensAsYaml;
}

function jsonLines(text: string): Records {
  const entries = text.split("\n").flatMap((line, index) => {
    if (line.trim() === "") return [];
    const place = `line ${index + 1}`;
    return [{ place, fields: within(place, () => asObject(parseJson(line), "")) }];
  });
  return jsonRecords(entries);
}
