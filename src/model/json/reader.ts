// Validates the parts of an instance one by one, so that a large file need not be held as one tree of objects.

import { quote } from "../../base/errors.js";
import {
  asChoice,
  asFilledList,
  asObject,
  asProcessors,
  asText,
  asTime,
  checkVersion,
  expected,
  fail,
  isObject,
  optional,
} from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { NameIndex } from "../../base/name-index.js";
import { EdgeList, Graph } from "../graph.js";
import { TableLaw, type Law, type TableJson } from "../speedup/laws.js";
import { BETWEEN, measuredLaw, type Between } from "../speedup/measured.js";
import { gatherLimits, LIMIT_KEYS, MACHINE_KEYS, type MachineOptions, type OwnLimits } from "./stated-limits.js";
import type { Workflow } from "../workflow.js";
import { parseData, type JsonValue } from "./data.js";
import { parseLaw } from "./law.js";
import { parseLimits, parseMachine } from "./limits.js";

export const INSTANCE_KEYS = ["$schema", "version", "tasks", "edges", "between", ...MACHINE_KEYS];
const TASK_KEYS = ["id", "kind", "time", "law", "times", "between", "label", "data", ...LIMIT_KEYS];

const asBetween = (value: unknown, place: string): Between => asChoice(value, place, "rule", BETWEEN);

export class InstanceReader {
  private processors?: number;
  private usual?: Between;
  private machine?: MachineOptions;
  private readonly limits = new Map<number, OwnLimits>();
  private readonly labels = new Map<number, string>();
  private readonly data = new Map<number, JsonValue>();
  private readonly index = new NameIndex();
  private readonly ids = this.index.names;
  private readonly recorded: number[] = [];
  private readonly laws: (Law | undefined)[] = [];
  private readonly missing: number[] = [];
  private readonly kinds: string[] = [];
  private readonly between: (Between | undefined)[] = [];
  private readonly edges = new EdgeList();

  /** The tasks and edges of `json` are not looked at. */
  setHeading(json: unknown): void {
    const fields = asObject(json, "", INSTANCE_KEYS);
    optional(fields.$schema, "$schema", asText);
    checkVersion(fields.version);
    this.processors = optional(fields.processors, "processors", asProcessors);
    this.machine = parseMachine(fields);
    this.usual = optional(fields.between, "between", asBetween);
  }

  /** Returns the number of tasks so far. */
  addTask(entry: unknown): number {
    const index = this.ids.length;
    checkLimit("tasks", index + 1);
    try {
      this.readTask(entry, index, false);
    } catch {
      // Spelling out a place takes longer than reading a task, so it is done only for the message.
      this.readTask(entry, index, true);
    }
    return index + 1;
  }

  refuseGaps(): void {
    const [first] = this.missing;
    if (first === undefined || this.missing.length === this.ids.length) return;
    asTime(undefined, `tasks[${first}] (${quote(this.ids[first])}).time`);
  }

  addEdge(pair: unknown): void {
    if (!Array.isArray(pair) || pair.length !== 2) expected(`edges[${this.edges.length}]`, "a pair of task ids", pair);
    this.edges.add(this.taskCalled(pair[0]), this.taskCalled(pair[1]));
  }

  finish(): Workflow {
    const { ids, missing, laws, kinds, processors } = this;
    const between = this.between.map((own) => own ?? this.usual);
    return {
      ...{ ids, missing, laws, between, processors, machine: this.machine },
      limits: this.limits.size > 0 ? gatherLimits(ids.length, (task) => this.limits.get(task)) : undefined,
      labels: this.labels.size > 0 ? ids.map((_, task) => this.labels.get(task)) : undefined,
      taskData: this.data.size > 0 ? ids.map((_, task) => this.data.get(task)) : undefined,
      graph: Graph.from(ids.length, this.edges, (task) => ids[task]),
      recorded: Float64Array.from(this.recorded),
      isUntimed: missing.length === ids.length,
      kinds: kinds.length > 0 ? ids.map((_, task) => kinds[task]) : undefined,
    };
  }

  private readTask(entry: unknown, index: number, isPlaced: boolean): void {
    const at = isPlaced ? `tasks[${index}]` : "";
    const task = asObject(entry, at, TASK_KEYS);
    const id = asText(task.id, `${at}.id`);
    const first = this.index.find(id);
    if (first !== undefined) fail(at, `repeated id ${quote(id)}, first at tasks[${first}]`);
    const place = isPlaced ? `${at} (${quote(id)})` : "";
    if (task.kind !== undefined) this.kinds[index] = asText(task.kind, `${place}.kind`);
    if (task.label !== undefined) this.labels.set(index, asText(task.label, `${place}.label`));
    if (task.data !== undefined) this.data.set(index, parseData(task.data, `${place}.data`));
    const limits = parseLimits(task, place);
    if (limits) this.limits.set(index, limits);
    if (task.times === undefined) {
      if (task.between !== undefined) fail(place, '"between" goes with "times"');
      this.recorded[index] = task.time === undefined ? 0 : asTime(task.time, `${place}.time`);
      this.laws[index] = optional(task.law, `${place}.law`, parseLaw);
      if (task.time === undefined) this.missing.push(index);
    } else {
      if (task.time !== undefined || task.law !== undefined) fail(place, 'give either "times", or "time" and "law"');
      this.between[index] = optional(task.between, `${place}.between`, asBetween);
      const law = (this.laws[index] = parseTimes(task.times, `${place}.times`));
      this.recorded[index] = (law.json as TableJson).times[0];
    }
    this.index.add(id);
  }

  private taskCalled(id: unknown): number {
    const known = typeof id === "string" ? this.index.find(id) : undefined;
    if (known !== undefined) return known;
    const place = `edges[${this.edges.length}]`;
    return this.index.find(asText(id, place)) ?? fail(place, `unknown task ${quote(String(id))}`);
  }
}

/** A list from one processor on, or an object by size. */
export function parseTimes(json: unknown, place: string): Law {
  if (!isObject(json)) {
    return new TableLaw(Array.from(asFilledList(json, place), (time, i) => asTime(time, `${place}[${i}]`)));
  }
  const entries = Object.entries(json).map(([size, time]): [number, number] => [
    asProcessors(/^[1-9]\d*$/.test(size) ? Number(size) : size, place),
    asTime(time, `${place}.${size}`),
  ]);
  return entries.length > 0 ? measuredLaw(new Map(entries)) : fail(place, "there is no time");
}
