// The rules that all foreign formats share.
import { InputError, plural, quote, type Warn } from "../base/errors.js";
import { asTime, fail } from "../base/fields.js";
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
    else if (record.time !== undefined) asTime(record.time, `${place}: task ${quote(id)}`);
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

    const missing = [...records.keys()].filter(
      (task) => records[task].time === undefined && !records[task].isConnector,
    );
    if (this.selfLoops > 0) warn(`dropped ${plural(this.selfLoops, "self-loop")}`);
    if (this.negatives > 0) warn(`raised ${plural(this.negatives, "negative time")} to 0`);

    if (graph.edgeCount === 0 && tasks.length > 1) {
      warn(`the graph has no edges, so its ${plural(tasks.length, "task")} are independent`);
    }
    const kept = new Set(tasks.filter(({ record }) => record!.isMarker));
    const markers = this.declared.filter((node) => node.record!.isMarker && !kept.has(node)).map(({ id }) => id);
    const recorded = Float64Array.from(records, ({ time }) => (time ?? 0) + 0);
    return {
      ids,
      graph,
      recorded,
      cores: records.map(({ cores }) => cores ?? 1),
      laws: records.map(({ law }) => law),
      kinds: records.some(({ kind }) => kind) ? records.map(({ kind }) => kind || undefined) : undefined,
      labels: records.some(({ label }) => label) ? records.map(({ label }) => label || undefined) : undefined,
      relative: records.some(({ isRelative }) => isRelative)
        ? records.map(({ isRelative }) => isRelative === true)
        : undefined,
      connectors: records.some(({ isConnector }) => isConnector)
        ? records.map(({ isConnector }) => isConnector === true)
        : undefined,
      limits: gatherLimits(records.length, (task) => records[task].limits),
      taskData: records.some(({ data }) => data !== undefined) ? records.map(({ data }) => data) : undefined,
      missing,
      isUntimed,
      markers: markers.length > 0 ? markers : undefined,
      ...more,
    };
  }

  private node(id: string, place: string): Node {
    let node = this.nodes.get(id);
    if (!node) {
      checkLimit("tasks", this.nodes.size + 1);
      this.nodes.set(id, (node = { id, index: this.nodes.size, place }));
    }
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
