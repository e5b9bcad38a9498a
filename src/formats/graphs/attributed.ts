// DOT, GML, GraphML, GXL and node-link files are one thing in five spellings: nodes with attributes, and edges.
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import type { MachineOptions } from "../../model/task-limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type ReadContext, type TaskRecord } from "../builder.js";
import { looksNumeric } from "../text/csv-numbers.js";
import { parseDuration, timeReader } from "../text/duration.js";
import { isDecimal } from "../text/text.js";
import { announceTime, findTime, type Attribute } from "../time-rule.js";

/** One attribute of all nodes. A map for each node would not fit a million of them into the heap. */
export class Column implements Attribute {
  readonly values: (string | undefined)[] = [];
  /** Where a node was first given two different values. */
  conflict?: { readonly node: number; readonly place: string };

  constructor(readonly name: string) {}

  isNumeric(): boolean {
    return this.values.every((value) => !value || looksNumeric(value) || !Number.isNaN(parseDuration(value)));
  }
}

/** What a format adds to the common rules. */
export interface Dialect {
  /** The time, where no attribute's name says so. */
  readonly fallback?: Column;
  /** The time, where the format has settled it. */
  readonly settled?: Column;
  /** Attributes that hold flops. */
  readonly flops?: readonly string[];
  /** The nodes that are tasks, in their order. Default: all, as they came. */
  readonly order?: readonly number[];
  readonly processors?: number;
  readonly machine?: MachineOptions;
  idOf?(node: number): string;
  amend?(node: number, record: TaskRecord): TaskRecord;
}

export class AttributedGraph {
  readonly ids: string[] = [];
  readonly places: string[] = [];
  private readonly indexOf = new Map<string, number>();
  private readonly columns = new Map<string, Column>();
  private readonly ends: string[] = [];

  find(id: string): number | undefined {
    return this.indexOf.get(id);
  }

  addNode(id: string, place: string): number {
    if (this.indexOf.has(id)) fail(place, `repeated id ${quote(id)}, first at ${this.places[this.indexOf.get(id)!]}`);
    checkLimit("tasks", this.ids.push(id));
    this.indexOf.set(id, this.ids.length - 1);
    return this.places.push(place) - 1;
  }

  addEdge(from: string, to: string, place: string): void {
    checkLimit("edges", this.ends.push(from, to, place) / 3);
  }

  /** By its name in lower case. */
  column(key: string): Column | undefined {
    return this.columns.get(key);
  }

  /** An empty value is none. With `place`, a second and different value is noted as a conflict. */
  set(node: number, name: string, value: string, place?: string): void {
    const key = name.toLowerCase();
    let column = this.columns.get(key);
    if (!column) checkLimit("attributes in a graph", this.columns.set(key, (column = new Column(name))).size);
    const [before, now] = [column.values[node], value.trim() || undefined];
    if (place && before !== undefined && now !== undefined && before !== now) column.conflict ??= { node, place };
    column.values[node] = now;
  }

  toWorkflow(context: ReadContext, dialect: Dialect = {}): Workflow {
    const { order = [...this.ids.keys()], flops = ["flops"], idOf = (node) => this.ids[node] } = dialect;
    const given = [...this.columns.values()].filter(({ values }) => order.some((node) => values[node] !== undefined));
    const time = (context.timeAttribute === undefined && dialect.settled) || findTime(given, context, dialect.fallback);
    if (time?.conflict) {
      const { node, place } = time.conflict;
      fail(place, `repeated id ${quote(this.ids[node])}, first given its ${time.name} at ${this.places[node]}`);
    }
    const isFlops = flops.includes(time?.name.toLowerCase() ?? "");
    if (time && time !== dialect.settled && !(isFlops && time.name.toLowerCase() === "size")) {
      announceTime(time.name, context);
    }
    const kinds = ["kind", "category", "task_type", "type", "rule", "label", "name"]
      .map((key) => this.column(key))
      .find((column) => column && column !== time && given.includes(column));

    const builder = new WorkflowBuilder("model");
    const readTime = timeReader((text) => (isDecimal(text) ? Number(text) : NaN));
    for (const node of order) {
      const [place, text] = [this.places[node], time?.values[node]];
      const amount = text === undefined ? undefined : readTime(text, place, time!.name);
      // Snakemake's labels go on with the wildcards, a line each.
      const kind = kinds?.values[node]?.split(/\\[nlr]|\n/, 1)[0];
      const record = { time: amount && amount / (isFlops ? context.speed : 1), kind };
      builder.addTask(idOf(node), place, dialect.amend?.(node, record) ?? record);
    }
    const nameOf = (end: string, place: string): string =>
      idOf(this.find(end) ?? fail(place, `an edge names the unknown task ${quote(end)}`));
    for (let i = 0; i < this.ends.length; i += 3) {
      const place = this.ends[i + 2];
      builder.addEdge(nameOf(this.ends[i], place), nameOf(this.ends[i + 1], place), place);
    }
    return builder.finish(context.warn, {
      processors: dialect.processors,
      machine: dialect.machine,
      timeAttribute: time?.name,
    });
  }
}

export function refuseUndirected(place: string): never {
  fail(place, "the graph is undirected; precedences need a directed one");
}
