import { statSync } from "node:fs";
import { resolve } from "node:path";
import { listed, quote, within, type Warn } from "../base/errors.js";
import { asChoice, asNumber, fail, optional, type Range } from "../base/fields.js";
import { BETWEEN, type Between } from "../model/speedup/measured.js";
import { fillSizes, type Workflow } from "../model/workflow.js";
import { parseOverride, remarkOnRigid, withoutOverridden, type Overridable } from "../workloads/override.js";
import { FORMATS, type Format } from "./detect.js";
import { Account, parseColumns, type Columns } from "./fields/account.js";
import { joinMeasurements, remarkOnSizes, type Joined } from "./measurements/join.js";
import { measurementsIn, type Measurement } from "./measurements/measurement.js";
import { isPattern, measuredFiles, parseMeasuredOn, withPath, type MeasuredOn } from "./measurements/paths.js";
import { readFile, type FileContent, type FileSettings } from "./read-file.js";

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
  /** Which field has which role, as `kind=rule,time=s` or as an object. It always wins. */
  readonly columns?: string | Columns;
  /** Measurements, by task id or kind: files, folders, globs, or patterns such as `benchmarks/{rule}/{sample}.{threads}.tsv`. */
  readonly scaling?: string | readonly string[];
  /** The processors of the measurements that do not state theirs. */
  readonly measuredOn?: MeasuredOn;
  /** What the sizes that were not measured take. Default `hold`. */
  readonly between?: Between;
  /** For TGFF: the number of the graph, and of the table of times. Default: the first. */
  readonly taskGraph?: number;
  /** For TGFF: the number of the table of times. Default: the first. */
  readonly timeTable?: number;
  /** What the options `law` and `time` replace in the file. By default they reach only the tasks that have none. */
  readonly override?: Overridable | readonly Overridable[];
}

export interface ReadFile {
  readonly workflow: Workflow;
  /** The same, before `override` took anything from it. */
  readonly stated: Workflow;
  readonly format: Format;
  readonly account: Account;
  /** Of the measurements, if there are any. */
  readonly scaling?: {
    readonly accounts: readonly Account[];
    readonly formats: readonly Format[];
    readonly rules: Joined["rules"];
  };
}

/**
 * Reads any format. `time` and `law` only tell that the user gives those too, and `expandsRules` that a node for each
 * rule stands for its measured jobs. Errors and warnings name the file.
 */
export function readWorkflow(
  path: string,
  options: FileOptions & { readonly time?: unknown; readonly law?: unknown; readonly expandsRules?: boolean },
  warn: Warn,
): ReadFile {
  const between = optional(options.between, "between", (value, place) => asChoice(value, place, "rule", BETWEEN));
  const override = parseOverride(options.override, "override", options);
  const sources = [options.scaling ?? []].flat();
  const given = parseColumns(options.columns ?? {}, "columns");
  const common = {
    encoding: options.encoding,
    speed: asNumber(options.speed ?? DEFAULT_SPEED, "speed", SPEED_RANGE),
    matched: new Set<string>(),
  };
  const columns = options.timeAttribute === undefined ? given : { time: options.timeAttribute, ...given };
  const format = optional(options.format, "format", (value, place) => asChoice(value, place, "format", FORMATS));
  const settings = {
    ...options,
    ...common,
    columns,
    format,
    hasOtherTimes: options.time !== undefined || sources.length > 0,
  };
  const measuredOn = parseMeasuredOn(options.measuredOn, "measuredOn");
  const isMany = isPattern(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const files = isMany ? readMeasured([path], settings, warn) : undefined;
  const content = files?.contents[0] ?? readFile(path, settings, warn);
  const own = (files?.measurements ?? content.measurements)?.map((each) =>
    (each.processors ?? options.measuredOn === undefined)
      ? each
      : { ...each, processors: measuredOn(each.kind ?? each.key) },
  );
  remarkOnSizes(own ?? [], (message) => warn(`${path}: ${message}`));
  let [workflow, scaling]: [Workflow, ReadFile["scaling"]] = [content.toWorkflow(own), undefined];
  const accounts = [content.account];
  if (sources.length > 0) {
    const { contents, measurements } = readMeasured(sources, { ...common, columns: given, hasOtherTimes: false }, warn);
    const formats = contents.map((each) => each.format);
    const expansion = formats.includes("nextflow") ? "ran" : options.expandsRules ? "all" : undefined;
    const joined = within(sources.join(", "), () =>
      joinMeasurements(workflow, measurements, { expansion, measuredOn }, (message) =>
        warn(`${sources.join(", ")}: ${message}`),
      ),
    );
    accounts.push(...contents.map(({ account }) => account));
    [workflow, scaling] = [joined.workflow, { accounts: accounts.slice(1), formats, rules: joined.rules }];
  }
  for (const [role, name] of Object.entries(columns).filter(([each]) => !common.matched.has(each))) {
    const isFixed =
      sources.length === 0 &&
      !content.measurements &&
      /^(json|daggen|stg|dax|dslab|psplib|patterson|swf|batsim|moldable)$/.test(content.format);
    fail(
      path,
      isFixed
        ? `the format ${content.format} has a fixed place for its ${role === "time" ? "times" : role}, so there is no attribute to choose`
        : whyUnmatched(role, name!, accounts, [content.format, ...(scaling?.formats ?? [])]),
    );
  }
  const kept = fillSizes(withoutOverridden(workflow, override), between, (message) =>
    warn(`${sources[0] ?? path}: ${message}`),
  );
  remarkOnRigid(kept, override, (message) => warn(`${path}: ${message}`));
  return {
    workflow: kept,
    stated: override ? fillSizes(workflow, between, () => {}) : kept,
    format: content.format,
    account: content.account,
    scaling,
  };
}

/** `formats` has the format of each account. */
function whyUnmatched(role: string, name: string, accounts: readonly Account[], formats: readonly Format[]): string {
  const holder = accounts.findIndex(({ fields }) => fields.some((field) => field.toLowerCase() === name.toLowerCase()));
  if (holder >= 0) return `in the format ${formats[holder]}, ${quote(name)} cannot be given the role ${role}`;
  const fields = new Set(accounts.flatMap((account) => account.fields));
  return `no task has the attribute ${quote(name)}; they have ${listed([...fields], 12)}`;
}

function readMeasured(
  sources: readonly string[],
  settings: FileSettings,
  warn: Warn,
): { contents: FileContent[]; measurements: Measurement[] } {
  // A folder of a thousand files must not give a thousand like warnings.
  const said = new Set(["the graph has no edges"]);
  const warnOnce =
    (path: string) =>
    (message: string): void => {
      const text = message.slice(path.length + 2).replace(/, so its .*/, "");
      if (said.size < said.add(text).size) warn(message);
    };
  const files = [...new Map(sources.flatMap(measuredFiles).map((file) => [resolve(file.path), file])).values()];
  const contents = files.map(({ path }) => readFile(path, settings, warnOnce(path)));
  const measurements = contents.flatMap((content, index) =>
    (content.measurements ?? measurementsIn(content.toWorkflow())).map((each) => withPath(each, files[index])),
  );
  return { contents, measurements };
}
