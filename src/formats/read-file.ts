// One file, from its bytes to its tasks or its measurements.
import { InputError, within, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import type { Workflow } from "../model/workflow.js";
import { identityOf, readBytes, throughWindow } from "../system/files.js";
import { WorkflowBuilder } from "./builder.js";
import type { Format } from "./format.js";
import { Account } from "./fields/account.js";
import { ReadContext } from "./fields/context.js";
import { streamInstance } from "./instance-stream.js";
import { addJobs, gatherJobs, type Measurement } from "./measurements/measurement.js";
import { readText, type Reading } from "./read-text.js";
import { readEdgesFile } from "./tables/edges.js";
import type { TableContent } from "./tables/table.js";
import { readCsvRows } from "./text/csv-rows.js";
import { parseJson } from "./text/json.js";
import { decodeText } from "./text/unpack.js";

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
  "speed" | "columns" | "hasOtherTimes" | "taskGraph" | "timeTable" | "processors"
> {
  readonly format?: Format;
  readonly encoding?: string;
  readonly edges?: string;
  /** The file gives its times to another's graph. */
  readonly isJoined?: boolean;
  /** Only advice, and the expansion of a graph, ask when each job ran. */
  readonly ignoresSpans?: boolean;
  readonly matched: Set<string>;
}

/** A folder of benchmarks has thousands of these, and each try at streaming one opens it once more. */
const SELDOM_JSON = /\.(ya?ml|[ct]sv|txt)$/i;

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
  const { edges } = settings;
  const context = new ReadContext(settings, (message) => warnOfAny(`${path}: ${message}`), settings.matched);
  const { account } = context;
  const builder = new WorkflowBuilder("model");
  const { format, found } = readAnyFormat(path, settings, context, builder, warnOfAny);
  if (format === "json") account.state({ id: "id", time: "time or times", source: "edges" });
  account.close();
  if (edges !== undefined && format !== "csv") {
    throw new InputError(`${path}: an edges file goes with a CSV of jobs, not with ${format}`);
  }
  if ("graph" in found) return { format, account, toWorkflow: () => found };

  const table: TableContent = Array.isArray(found) ? { measurements: found } : found;
  if (table.measurements?.length === 0) refuseEmpty(path, account);
  const toWorkflow = (measurements: readonly Measurement[] = table.measurements ?? []): Workflow => {
    const processors = within(path, () => addJobs(gatherJobs(measurements, context.warn), builder));
    within(path, () => table.addEdges?.());
    if (edges !== undefined) addEdgesFile(edges, settings, builder, account, warnOfAny);
    // What can still go wrong, such as a cycle, lies in the edges.
    const last = edges ?? path;
    const warn: Warn = (message) => warnOfAny(`${last}: ${message}`);
    const timeAttribute = table.timeAttribute ?? (format === "csv" ? undefined : account.used.time);
    return within(last, () => builder.finish(warn, { processors, timeAttribute }));
  };
  return { format, account, measurements: table.measurements, toWorkflow };
}

function readAnyFormat(
  path: string,
  settings: FileSettings,
  context: ReadContext,
  builder: WorkflowBuilder,
  warnOfAny: Warn,
): Reading {
  const stated = settings.format;
  const name = path.replace(/\.gz$/i, "");
  // Allot's own files can be large, so they are read without holding all of their text.
  const mayStream = (stated ?? "json") === "json" && !SELDOM_JSON.test(name) && identityOf(path) !== undefined;
  const own = mayStream ? throughWindow(path, streamInstance) : undefined;
  if (own) return { format: "json", found: own };
  const hasEdgesElsewhere = settings.edges !== undefined || settings.isJoined === true;
  return withText(path, settings.encoding, warnOfAny, (text) =>
    readText({ text, name, stated, hasEdgesElsewhere }, context, builder),
  );
}

function refuseEmpty(path: string, { leftOut }: Account): never {
  if (leftOut.length === 0) fail(path, "there are no tasks");
  fail(path, `there are no measurements: left out ${leftOut.join(", and ")}`);
}

function addEdgesFile(
  path: string,
  settings: FileSettings,
  builder: WorkflowBuilder,
  account: Account,
  warnOfAny: Warn,
): void {
  withText(path, settings.encoding, warnOfAny, (text, warn) => {
    const context = new ReadContext(settings, warn, settings.matched);
    readEdgesFile(readCsvRows(text), builder, context);
    Object.assign(account.used, { ...context.account.used, ...account.used });
    account.see(context.account.ignored);
  });
}
