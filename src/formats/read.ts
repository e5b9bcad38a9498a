import { statSync } from "node:fs";
import { listed, quote, within, type Warn } from "../base/errors.js";
import { asChoice, asNumber, fail, optional } from "../base/fields.js";
import { BETWEEN } from "../model/speedup/measured.js";
import { fillSizes, type Workflow } from "../model/workflow.js";
import { parseOverride, remarkOnRigid, withoutOverridden } from "../workloads/override.js";
import { DEFAULT_SPEED, SPEED_RANGE, type FileOptions } from "./file-options.js";
import { FORMATS, type Format } from "./format.js";
import { Account, parseColumns } from "./fields/account.js";
import { GraphNames } from "./measurements/graph-names.js";
import { joinMeasurements, remarkOnSizes, type Joined } from "./measurements/join.js";
import { readMeasuredFiles, type ReadMeasured } from "./measurements/measured-files.js";
import { countsBySource, parseMeasuredOn, refuseUnknownRules, withCounts } from "./measurements/measured-on.js";
import type { Measurement } from "./measurements/measurement.js";
import { filesAlone, filesForGraph } from "./measurements/path-choice.js";
import { isPattern } from "./measurements/paths.js";
import { withOneSpelling } from "./measurements/same-jobs.js";
import { readFile, type FileContent, type FileSettings } from "./read-file.js";

/** What a command knows beside the file. */
export interface WorkflowOptions extends FileOptions {
  /** This and `law` only tell that the user gives those too. */
  readonly time?: unknown;
  readonly law?: unknown;
  /** The user's machine. */
  readonly processors?: number;
  /** For advice: a node for each rule stands for its measured jobs, and a sampled peak of memory is no demand. */
  readonly isPipeline?: boolean;
  /** Hears of a rule in `measuredOn` that these files do not have. By default that is an error. */
  readonly onUnknownRule?: Warn;
}

export interface ReadFile {
  readonly workflow: Workflow;
  /** The same, before `override` took anything from it. */
  readonly stated: Workflow;
  readonly format: Format;
  readonly account: Account;
  /** Where the file itself is one of measurements. */
  readonly measurements?: readonly Measurement[];
  /** Of the measurements that were joined to it, if there are any. */
  readonly scaling?: Scaling;
}

export interface Scaling {
  readonly files: readonly ReadMeasured[];
  readonly accounts: readonly Account[];
  readonly formats: readonly Format[];
  readonly joined: Joined;
}

type MainFile = Omit<ReadFile, "stated" | "scaling">;

/** Their times have one place, and no name. */
const FIXED_FORMATS: readonly Format[] = [
  "json",
  "daggen",
  "stg",
  "dax",
  "dslab",
  "psplib",
  "patterson",
  "swf",
  "moldable",
];

export const NEXTFLOW_RUNS: readonly Format[] = ["nextflow", "nextflow-report"];

/** Reads any format. Errors and warnings name the file. */
export function readWorkflow(path: string, options: WorkflowOptions, warn: Warn): ReadFile {
  const between = optional(options.between, "between", (value, place) => asChoice(value, place, "rule", BETWEEN));
  const override = parseOverride(options.override, "override", options);
  const sources = sourcesOf(options);
  const settings = settingsOf(options);

  const main = readMainFile(path, options, settings, warn);
  const scaling = sources.length > 0 ? readScaling(main, options, settings, warn) : undefined;
  refuseUnmatchedColumns(path, settings, main, scaling);

  const workflow = scaling?.joined.workflow ?? main.workflow;
  const kept = fillSizes(withoutOverridden(workflow, override), between, about(sources[0] ?? path, warn));
  remarkOnRigid(kept, override, about(path, warn));
  const stated = override ? fillSizes(workflow, between, () => {}) : kept;
  return { ...main, workflow: kept, stated, scaling };
}

function sourcesOf({ scaling = [] }: FileOptions): string[] {
  return [scaling].flat();
}

function about(place: string, warn: Warn): Warn {
  return (message) => warn(`${place}: ${message}`);
}

function settingsOf(options: WorkflowOptions): FileSettings {
  const given = parseColumns(options.columns ?? {}, "columns");
  return {
    ...options,
    speed: asNumber(options.speed ?? DEFAULT_SPEED, "speed", SPEED_RANGE),
    columns: options.timeAttribute === undefined ? given : { time: options.timeAttribute, ...given },
    format: optional(options.format, "format", (value, place) => asChoice(value, place, "format", FORMATS)),
    hasOtherTimes: options.time !== undefined || sourcesOf(options).length > 0,
    matched: new Set(),
  };
}

function readMainFile(path: string, options: WorkflowOptions, settings: FileSettings, warn: Warn): MainFile {
  // A list speaks of the sources in `scaling` alone.
  const isForSources = Array.isArray(options.measuredOn) && sourcesOf(options).length > 0;
  const [counts] = isForSources ? [parseMeasuredOn(null, "")] : countsBySource(options.measuredOn, 1, "measuredOn");
  const { content, found } = readOneOrMany(path, { ...settings, ignoresSpans: !options.isPipeline }, warn);
  const { format, account } = content;
  if (sourcesOf(options).length === 0 && found) refuseUnknownRules(counts, found, undefined, options.onUnknownRule);
  const measurements = found && asTablesIfOnly(withCounts(found, counts), options);
  remarkOnSizes(measurements ?? [], about(path, warn));
  const ofTasks = options.isPipeline ? measurements?.map((each) => ({ ...each, memory: undefined })) : measurements;
  return { workflow: content.toWorkflow(ofTasks), format, account, measurements };
}

/** A folder or a pattern is read as one file with all the measurements. */
function readOneOrMany(
  path: string,
  settings: FileSettings,
  warn: Warn,
): { content: FileContent; found?: readonly Measurement[] } {
  if (!isPattern(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const content = readFile(path, settings, warn);
    return { content, found: content.measurements };
  }
  const files = readMeasuredFiles(filesAlone(path), settings, warn);
  return { content: files[0].content, found: files.flatMap(({ measurements }) => measurements) };
}

function readScaling(main: MainFile, options: WorkflowOptions, settings: FileSettings, warn: Warn): Scaling {
  const sources = sourcesOf(options);
  const counts = countsBySource(options.measuredOn, sources.length, "measuredOn");
  const names = new GraphNames(main.workflow);
  const { encoding, speed, matched } = settings;
  // --time-attribute speaks of the graph, unless that has no such field.
  const columns = matched.has("time") ? parseColumns(options.columns ?? {}, "columns") : settings.columns;
  const files = readMeasuredFiles(
    filesForGraph(sources, names, Array.isArray(options.measuredOn)),
    { encoding, speed, matched, columns, hasOtherTimes: false, isJoined: true },
    warn,
  );
  const all = files.flatMap(({ file, measurements }) => withCounts(measurements, counts[file.source], names));
  for (const each of new Set(counts)) refuseUnknownRules(each, all, names, options.onUnknownRule);

  const formats = files.map(({ content }) => content.format);
  const isTraced = formats.some((format) => NEXTFLOW_RUNS.includes(format));
  const joinOptions = {
    expansion: isTraced || options.isPipeline ? { keepsIdle: !isTraced } : undefined,
    ignoresPeaks: options.isPipeline,
    hasOtherTimes: options.time !== undefined,
  };
  const measurements = asTablesIfOnly(files.length > 1 ? withOneSpelling(all) : all, options);
  const place = sources.join(", ");
  const joined = within(place, () => joinMeasurements(main.workflow, measurements, joinOptions, about(place, warn)));
  return {
    files,
    accounts: files.map(({ content }) => content.account),
    formats,
    joined,
  };
}

/** Where only measured sizes are allowed, a single one is a table too, and no point of a law. */
function asTablesIfOnly(measurements: readonly Measurement[], { between }: FileOptions): readonly Measurement[] {
  if (between !== "only") return measurements;
  return measurements.map((each) => (each.processors === undefined || each.law ? each : { ...each, isTabled: true }));
}

function refuseUnmatchedColumns(path: string, settings: FileSettings, main: MainFile, scaling?: Scaling): void {
  const unmatched = Object.entries(settings.columns).find(([role]) => !settings.matched.has(role));
  if (!unmatched) return;
  const [role, name] = unmatched;
  if (!scaling && !main.measurements && FIXED_FORMATS.includes(main.format)) {
    const what = role === "time" ? "times" : role;
    fail(path, `the format ${main.format} has a fixed place for its ${what}, so there is no attribute to choose`);
  }
  const accounts = [main.account, ...(scaling?.accounts ?? [])];
  const formats = [main.format, ...(scaling?.formats ?? [])];
  const holder = accounts.findIndex(({ fields }) =>
    fields.some((field) => field.toLowerCase() === name!.toLowerCase()),
  );
  if (holder >= 0) fail(path, `in the format ${formats[holder]}, ${quote(name!)} cannot be given the role ${role}`);
  const fields = new Set(accounts.flatMap((account) => account.fields));
  fail(path, `no task has the attribute ${quote(name!)}; they have ${listed([...fields], 12)}`);
}
