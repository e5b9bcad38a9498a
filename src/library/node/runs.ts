import type { Warn } from "../../base/errors.js";
import { asBoolean, asText } from "../../base/fields.js";
import { processWarning } from "../../base/warning.js";
import type { Status } from "../../store/records.js";
import { readStudy } from "../../store/stored-study.js";
import { withSeconds, type RunRow, type StoredStudy } from "../../store/study-rows.js";
import { optionsOf } from "../options.js";
import type { Run } from "./types/run.js";

/** The options of readRuns(). */
export interface ReadRunsOptions {
  /** Also gives each run its `seconds`, from timings.csv. They differ from one run of a study to the next. */
  readonly seconds?: boolean;
  /** Receives warnings. Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

/** The rows of the study in the folder `dir`, in the order of its runs.csv. It runs none of the study's code. */
export function readRuns(dir: string, options: ReadRunsOptions = {}): Run[] {
  const { seconds = false, onWarning = processWarning } = optionsOf("readRuns", options, ["seconds", "onWarning"]);
  const hasSeconds = asBoolean(seconds, "seconds");
  const stored = readStudy(asText(dir, "dir"), onWarning);
  const study = hasSeconds ? withSeconds(stored) : stored;
  const parametersOf = parameterReader(study);
  const metrics = study.metrics.map((column) => column.slice(column.indexOf(".") + 1));
  return study.runs.map((row) => ({
    instance: row.instance,
    workload: row.workload,
    tasks: row.tasks,
    edges: row.edges,
    processors: row.processors,
    replicate: row.replicate,
    seed: row.seed,
    policy: row.policy,
    status: row.status as Status,
    note: row.note,
    makespan: row.makespan,
    lowerBound: row.lowerBound,
    ratio: row.ratio,
    guarantee: row.guarantee,
    work: row.work,
    utilization: row.utilization,
    simpleBound: row.simpleBound,
    gap: row.gap,
    optimum: row.optimum,
    ratioToOptimum: row.toOptimum,
    tightBound: row.tightBound,
    ratioToTight: row.toTight,
    meanFlowTime: row.meanFlowTime,
    maxFlowTime: row.maxFlowTime,
    origin: row.origin,
    resizes: row.resizes,
    failures: row.failures,
    instanceHash: row.hash,
    parameters: parametersOf(row),
    metrics: Object.fromEntries(metrics.map((name, index) => [name, row.metrics[index]])),
    ...(hasSeconds && { seconds: row.seconds ?? null }),
  }));
}

function parameterReader({ parameters }: StoredStudy): (row: RunRow) => Run["parameters"] {
  return (row) => {
    const cells = parameters.map((name, index) => [name, row.parameters[index]] as const);
    return Object.fromEntries(cells.filter(([, cell]) => cell !== "").map(([name, cell]) => [name, valueOf(cell)]));
  };
}

/** Only what Allot would have written for a number is one. So a file that is called 007 stays text. */
function valueOf(cell: string): number | string {
  const number = Number(cell);
  return Number.isFinite(number) && String(number) === cell ? number : cell;
}
