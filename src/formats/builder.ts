// The rules that all foreign formats share.
import { InputError, plural, quote, type Warn } from "../base/errors.js";
import { asTime, fail, isTime } from "../base/fields.js";
import { checkLimit } from "../base/limits.js";
import { EdgeList, Graph } from "../model/graph.js";
import type { Law } from "../model/speedup/laws.js";
import type { JsonValue } from "../model/json/data.js";
import { gatherLimits, type OwnLimits } from "../model/json/stated-limits.js";
import type { Workflow } from "../model/workflow.js";

export interface TaskRecord {
  /** Its law gives only proportions, though it is a table. */
  readonly isRelative?: boolean;
  /** Undefined if the file gives none. */
  readonly time: number | undefined;
  readonly cores?: number;
  readonly law?: Law;
  readonly kind?: string;
  readonly label?: string;
  readonly limits?: OwnLimits;
  readonly data?: JsonValue;
  /** It stands for no work, so it lacks no time. */
  readonly isConnector?: boolean;
  /** An entry or exit marker, which is dropped if it costs nothing. */
  readonly isMarker?: boolean;
}

interface Node {
  readonly id: string;
  readonly index: number;
  /** Where it was declared, or else first mentioned. */
  place: string;
  record?: TaskRecord;
}

/** Collects tasks and edges in any order. */
export class WorkflowBuilder {
  private readonly nodes = new Map<string, Node>();
  private readonly declared: Node[] = [];
  private readonly edges = new EdgeList();
  private selfLoops = 0;
  private negatives = 0;

  /** A trace holds measurements, in which clocks that disagree can leave a time below zero. */
  constructor(private readonly kind: "trace" | "model") {}

  has(id: string): boolean {
    return this.nodes.get(id)?.record !== undefined;
  }

  addTask(id: string, place: string, record: TaskRecord): void {
    if (id === "") fail(place, "a task has no id");
    const node = this.node(id, place);
    if (node.record) fail(place, `repeated id ${quote(id)}, first at ${node.place}`);
    const isRaised = this.kind === "trace" && record.time !== undefined && record.time < 0 && record.time > -Infinity;
    if (isRaised) this.negatives++;
    else if (record.time !== undefined && !isTime(record.time)) asTime(record.time, `${place}: task ${quote(id)}`);
    if (record.cores !== undefined && !(record.cores >= 0 && record.cores < Infinity)) {
      fail(place, `task ${quote(id)} ran on ${record.cores} cores`);
    }
    node.place = place;
    node.record = isRaised ? { ...record, time: 0 } : record;
    this.declared.push(node);
  }

  addEdge(from: string, to: string, place: string): void {
    const [tail, head] = [this.node(from, place), this.node(to, place)];
    if (tail === head) this.selfLoops++;
    else this.edges.add(tail.index, head.index);
  }

  finish(warn: Warn, more: Pick<Workflow, "processors" | "machine" | "timeAttribute" | "timeFields"> = {}): Workflow {
    for (const { id, place, record } of this.nodes.values()) {
      if (!record) fail(place, `an edge names the unknown task ${quote(id)}`);
    }
    const isUntimed = this.declared.every(({ record }) => record!.time === undefined);
    const tasks = isUntimed ? this.declared : this.withoutMarkers();
    if (tasks.length === 0) throw new InputError("there are no tasks");
    const ids = tasks.map(({ id }) => id);
    const graph = Graph.from(tasks.length, this.edgesAmong(tasks), (task) => tasks[task].record!.label ?? ids[task]);
    const records = tasks.map(({ record }) => record!);

    if (this.selfLoops > 0) warn(`dropped ${plural(this.selfLoops, "self-loop")}`);
    if (this.negatives > 0) warn(`raised ${plural(this.negatives, "negative time")} to 0`);

    if (graph.edgeCount === 0 && tasks.length > 1) {
      warn(`the graph has no edges, so its ${plural(tasks.length, "task")} are independent`);
    }
    const markers = tasks.length < this.declared.length ? this.droppedIds(tasks) : undefined;
    return {
      ids,
      graph,
      ...columnsOf(records),
      isUntimed,
      markers,
      ...more,
    };
  }

  private node(id: string, place: string): Node {
    const known = this.nodes.get(id);
    if (known) return known;
    checkLimit("tasks", this.nodes.size + 1);
    const node: Node = { id, index: this.nodes.size, place, record: undefined };
    this.nodes.set(id, node);
    return node;
  }

  /** A marker with edges on both sides stays, since it orders other tasks. */
  private withoutMarkers(): Node[] {
    const sides = new Uint8Array(this.nodes.size);
    for (let edge = 0; edge < this.edges.length; edge++) {
      sides[this.edges.from[edge]] |= 1;
      sides[this.edges.to[edge]] |= 2;
    }
    return this.declared.filter(({ index, record }) => !record!.isMarker || record!.time || sides[index] === 3);
  }

  private droppedIds(tasks: readonly Node[]): string[] {
    const kept = new Set(tasks);
    return this.declared.filter((node) => !kept.has(node)).map(({ id }) => id);
  }

  private edgesAmong(tasks: readonly Node[]): EdgeList {
    const taskOf = new Int32Array(this.nodes.size).fill(-1);
    tasks.forEach(({ index }, task) => (taskOf[index] = task));
    const kept = new EdgeList();
    for (let edge = 0; edge < this.edges.length; edge++) {
      const [from, to] = [taskOf[this.edges.from[edge]], taskOf[this.edges.to[edge]]];
      if (from >= 0 && to >= 0) kept.add(from, to);
    }
    return kept;
  }
}

type Columns = Omit<Workflow, "ids" | "graph" | "isUntimed">;

/** A workflow has a list for each property of its tasks. */
function columnsOf(records: readonly TaskRecord[]): Columns {
  const recorded = new Float64Array(records.length);
  const missing: number[] = [];
  const has = { kinds: false, labels: false, relative: false, connectors: false, data: false };
  // One pass, since each over many records is slow.
  records.forEach(({ time, kind, label, isRelative, isConnector, data }, task) => {
    recorded[task] = (time ?? 0) + 0;
    if (time === undefined && !isConnector) missing.push(task);
    if (kind) has.kinds = true;
    if (label) has.labels = true;
    if (isRelative) has.relative = true;
    if (isConnector) has.connectors = true;
    if (data !== undefined) has.data = true;
  });
  return {
    recorded,
    cores: records.map(({ cores }) => cores ?? 1),
    laws: records.map(({ law }) => law),
    kinds: has.kinds ? records.map(({ kind }) => kind || undefined) : undefined,
    labels: has.labels ? records.map(({ label }) => label || undefined) : undefined,
    relative: has.relative ? records.map(({ isRelative }) => isRelative === true) : undefined,
    connectors: has.connectors ? records.map(({ isConnector }) => isConnector === true) : undefined,
    limits: gatherLimits(records.length, (task) => records[task].limits),
    taskData: has.data ? records.map(({ data }) => data) : undefined,
    missing,
  };
}
