// Nextflow's trace, and the same rows in its report: one for each attempt. Any column may be absent.
import { decimalOf } from "../../base/decimal.js";
import { NameIndex } from "../../base/name-index.js";
import { memoryOf } from "../../model/json/limits.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import { ReadContext } from "../fields/context.js";
import { timeReader } from "../text/duration.js";
import { labelOf, type Measurement } from "./measurement.js";
import { spansOf } from "./nextflow-spans.js";
import { demandTexts, indexOfField, mapFields, onceForEachText, type Rec, type Records } from "./records.js";
import { refuseWithoutTime, type Signature } from "./signature.js";

const ROLES = {
  id: "name",
  kind: "process",
  time: "realtime",
  processors: "cpus",
  cpu: "%cpu",
  memory: ["memory", "peak_rss", "rss"],
};
const OTHER_FIELDS = {
  wildcards: "tag",
  peak: "peak_rss",
  span: ["submit", "start", "complete", "duration"],
};

type Fields = Record<keyof typeof ROLES, string>;

/** What an attempt is called. */
interface Names {
  readonly name: string;
  /** Its process, with the names of the workflows around it. */
  readonly kind?: string;
  readonly wildcards?: { readonly tag: string };
}

/** What an attempt asked for, and what it used. */
interface Usage {
  readonly processors?: number;
  readonly declared?: OwnLimits;
  /** In percent of one processor. */
  readonly load?: number;
  /** In MiB. */
  readonly peak?: number;
}

const MIB_IN_BYTE = memoryOf("1B");

export const NEXTFLOW: Signature = {
  proofs: [
    ["task_id", "hash"],
    ...["task_id", "hash", "process", "status", "%cpu", "peak_rss"].map((name) => ["realtime", name]),
    ...["hash", "exit", "%cpu", "peak_rss"].map((name) => ["status", "duration", name]),
    ["status", "%cpu", "peak_rss"],
    ["status", "duration", "process", "tag"],
  ],
  coined: ["native_id", "%mem", "peak_vmem", "rchar", "wchar", "syscr", "vol_ctxt", "inv_ctxt", "error_action"],
  common: ["name", "tag", "submit", "start", "complete", "cpus", "memory", "time", "attempt", "workdir", "rss", "vmem"],
};

export function hasSucceeded(row: Rec): boolean {
  const status = statusOf(row);
  return status === "COMPLETED" || status === "CACHED";
}

export function statusOf(row: Rec): string {
  const status = row.text("status") ?? statusByExit(row);
  // Nearly all rows have this one, and it is slow to change the case of a text.
  return status === "COMPLETED" ? status : status.toUpperCase();
}

/** A trace without `status` still lists the attempts that failed. */
function statusByExit(row: Rec): string {
  return (row.text("exit") ?? "0") === "0" ? "COMPLETED" : "FAILED";
}

export function readNextflow(records: Records, context: ReadContext): Measurement[] {
  const status = indexOfField(records.fields, "status") >= 0 ? "status" : "exit";
  const field = mapFields(records, context, ROLES, { status, ...OTHER_FIELDS });
  // `duration` includes the time in the queue, and `time` is a limit, so neither stands in by itself.
  if (field.time === "\0" && records.rows.length > 0) refuseWithoutTime(records, "realtime", ["duration"]);
  const rows = records.rows.filter(hasSucceeded);
  context.account.leaveOut(records.rows.length - rows.length, "attempt", "that failed, were aborted or had not ended");
  const times = timesOf(rows, field.time);
  const spans = context.ignoresSpans ? [] : spansOf(rows, times);
  const keyOf = keyGiver();
  const kinds = new NameIndex();
  const textsOf = demandTexts(records, context);
  const usageOf = usageGiver(field);
  return rows.map((row, index): Measurement => {
    const { name, kind, wildcards } = namesOf(row, index, field, records.rows.length);
    const time = times[index];
    const span = spans.at(index);
    const { load, declared, processors, peak } = usageOf(row);
    return {
      place: row.place,
      key: keyOf(row, name),
      naming: "foreign",
      // One string for each process is much quicker to look up than a copy for each task.
      kind: kind && kinds.names[kinds.numberOf(kind)],
      wildcards,
      time,
      processors,
      cpu: load && time && (load * time) / 100,
      memory: peak,
      span,
      overhead: span && time !== undefined ? Math.max(0, span.ended - span.started - time) : undefined,
      isCached: statusOf(row) === "CACHED",
      limits: context.demands.addTo(declared, [textsOf(row)], row.place),
    };
  });
}

export function processOf(row: Rec): string | undefined {
  return row.text("process") ?? (partsOf(row.text("name") ?? "").stem || undefined);
}

export function secondsIn(row: Rec, field: string): number | undefined {
  return timesOf([row], field)[0];
}

export function mebibytesIn(row: Rec, field: string): number | undefined {
  return row.number(field, mebibytesOf);
}

// A raw trace has milliseconds and bytes, without a unit.
const secondsOf = (text: string): number => decimalOf(text) / 1000;
const mebibytesOf = (text: string): number => memoryOf(text, MIB_IN_BYTE);
const percentOf = (text: string): number => decimalOf(text.replace(/\s*%$/, ""));

function timesOf(rows: readonly Rec[], field: string): (number | undefined)[] {
  const readTime = timeReader(secondsOf);
  const timeOf = (row: Rec): number | undefined =>
    row.number(field, (text) => Math.max(0, readTime(text, row.place, field)));
  return rows.map(onceForEachText(field, timeOf));
}

function usageGiver(field: Fields): (row: Rec) => Usage {
  const loadOf = onceForEachText(field.cpu, (row) => row.number(field.cpu, percentOf));
  const memoryIn = onceForEachText(field.memory, (row) => mebibytesIn(row, field.memory));
  const processorsOf = onceForEachText(field.processors, (row) => row.number(field.processors));
  const peakOf = onceForEachText("peak_rss", (row) => mebibytesIn(row, "peak_rss"));
  const isDeclared = field.memory.toLowerCase() === "memory";
  return (row) => {
    const load = loadOf(row);
    const memory = memoryIn(row);
    return {
      load,
      processors: processorsOf(row),
      declared: isDeclared && memory ? { memory: { base: memory, perProcessor: 0 } } : undefined,
      peak: field.memory === "peak_rss" ? memory : (peakOf(row) ?? memory),
    };
  };
}

/** A name is that of the process, and in brackets the tag or else the task's number. */
function partsOf(name: string): { stem: string; inBrackets?: string } {
  const at = name.endsWith(")") ? name.indexOf(" (") : -1;
  return at < 0 ? { stem: name } : { stem: name.slice(0, at), inBrackets: name.slice(at + 2, -1) };
}

function namesOf(row: Rec, index: number, field: Fields, attempts: number): Names {
  const stated = row.text(field.id);
  const { stem, inBrackets } = partsOf(stated ?? "");
  const kind = row.text(field.kind) ?? (stem || undefined);
  // The number says nothing of the task's sample.
  const isNumber = /^[1-9]\d*$/.test(inBrackets ?? "") && Number(inBrackets) <= attempts;
  const tag = row.text("tag") ?? (isNumber ? undefined : inBrackets);
  const wildcards = tag === undefined ? undefined : { tag };
  const name = stated ?? (kind ? labelOf(kind, wildcards) : (row.text("task_id") ?? String(index + 1)));
  return { name, kind, wildcards };
}

/** Tasks may share a name, and are then numbered. One execution that is listed again keeps its key. */
function keyGiver(): (row: Rec, name: string) => string {
  const names = new NameIndex();
  /** By the number of a name. */
  const firstRows: Rec[] = [];
  /** For each name that has come again, the keys of its executions. */
  const shared = new Map<string, Map<string, string>>();
  return (row, name) => {
    const number = names.numberOf(name);
    if (number === firstRows.length) {
      firstRows.push(row);
      return name;
    }
    const keys = shared.get(name) ?? new Map([[executionOf(firstRows[number]), name]]);
    shared.set(name, keys);
    const execution = executionOf(row);
    if (!keys.has(execution)) keys.set(execution, `${name} #${keys.size + 1}`);
    return keys.get(execution)!;
  };
}

/** A resumed run lists a cached task under a new `task_id`, but with the hash and the moment that it had. */
function executionOf(row: Rec): string {
  const hash = row.text("hash");
  return hash === undefined ? row.place : `${hash} ${row.text("submit") ?? row.text("task_id")}`;
}
