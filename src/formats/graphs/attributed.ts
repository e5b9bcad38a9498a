// DOT, GML, GraphML, GXL and node-link files are one thing in five spellings: nodes with attributes, and edges.
import { groupBy } from "../../base/arrays.js";
import { decimalOf, isDecimal, parseDecimal } from "../../base/decimal.js";
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import type { MachineOptions } from "../../model/json/stated-limits.js";
import type { Wildcards, Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type TaskRecord } from "../builder.js";
import type { Field } from "../fields/assignment.js";
import type { ReadContext } from "../fields/context.js";
import { limitsReader } from "../fields/limits.js";
import type { Role } from "../fields/names.js";
import { accountFor, announceTime, assignRoles, withDemands } from "../fields/roles.js";
import { timeReaders } from "../fields/times.js";
import { labelOf } from "../measurements/measurement.js";

/** One attribute of all nodes. A map for each node would not fit a million of them into the heap. */
export class Attribute implements Field {
  readonly byNode: (string | undefined)[] = [];
  /** Where a node was first given two different values. */
  conflict?: { readonly node: number; readonly place: string };

  constructor(
    readonly name: string,
    readonly isNested = false,
  ) {}

  *values(): Generator<string> {
    for (const value of this.byNode) if (value) yield value;
  }
}

/** What a format adds to the common rules. */
export interface Dialect {
  /** The time, where no attribute's name says so. */
  readonly fallback?: Attribute;
  /** The time, where the format has settled it. */
  readonly settled?: Attribute;
  /** The format has no times, so only the user can take an attribute for them. */
  readonly isUntimed?: boolean;
  /** What the format reads by itself, by role. */
  readonly used?: Record<string, string | readonly string[]>;
  /** Its labels are a rule and then, a line each, the wildcards that first appear with the job. */
  readonly hasWildcards?: boolean;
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
  private readonly columns = new Map<string, Attribute>();
  private readonly nested = new Map<string, Attribute>();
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
  column(key: string): Attribute | undefined {
    return this.columns.get(key);
  }

  /** An empty value is none. With `place`, a second and different value is noted as a conflict. */
  set(node: number, name: string, value: string, place?: string): void {
    const column = attributeIn(this.columns, name, false);
    const [before, now] = [column.byNode[node], value.trim() || undefined];
    if (place && before !== undefined && now !== undefined && before !== now) column.conflict ??= { node, place };
    column.byNode[node] = now;
  }

  /** For a value within an object of the node. */
  setNested(node: number, name: string, value: string): void {
    attributeIn(this.nested, name, true).byNode[node] = value.trim();
  }

  toWorkflow(context: ReadContext, dialect: Dialect = {}): Workflow {
    const { order = [...this.ids.keys()], flops = ["flops"], idOf = (node) => this.ids[node] } = dialect;
    const given = [...this.columns.values(), ...this.nested.values()].filter(({ byNode }) =>
      order.some((node) => byNode[node] !== undefined),
    );
    const settled = context.chosen("time", given) ? undefined : dialect.settled;
    const named = assignRoles(given, context, {
      open: NODE_ROLES,
      fallbackTime: dialect.fallback,
      hasTimes: settled !== undefined || dialect.isUntimed,
    });
    const roles = withDemands(named, context);
    const time = settled ?? roles.time;
    // A numeric label may have become the time.
    const label = roles.label === time ? undefined : roles.label;
    accountFor(given, { ...roles, time, label }, context);
    context.account.state({ id: "id", source: "source", target: "target" });
    context.account.use(dialect.used ?? {});
    if (time?.conflict) {
      const { node, place } = time.conflict;
      fail(place, `repeated id ${quote(this.ids[node])}, first given its ${time.name} at ${this.places[node]}`);
    }
    const isFlops = flops.includes(time?.name.toLowerCase() ?? "");
    if (time && time !== dialect.settled && !(isFlops && time.name.toLowerCase() === "size")) {
      announceTime(time.name, context);
    }
    const builder = new WorkflowBuilder("model");
    const readerFor = timeReaders({ times: time ? [time] : [], release: roles.release }, decimalOf, context);
    const readTime = readerFor(time);
    const readLimits = limitsReader(roles, decimalOf, context, { readRelease: readerFor(roles.release) });
    const wildcards = new Map<string, Wildcards>();
    for (const node of order) {
      const [place, text, cores] = [this.places[node], time?.byNode[node], roles.processors?.byNode[node]];
      const amount = text === undefined ? undefined : readTime(text, place, time!.name);
      const [title, ...lines] = label?.byNode[node]?.split(/\\[nlr]|\n/) ?? [];
      if (dialect.hasWildcards) {
        wildcards.set(
          idOf(node),
          Object.fromEntries(lines.flatMap((line) => (line.includes(": ") ? [line.split(/: (.*)/, 2)] : []))),
        );
      }
      const isName = title !== undefined && title !== idOf(node) && title !== "\\N" && !isDecimal(title);
      const record = {
        time: amount && (amount / (isFlops ? context.speed : 1) || amount),
        cores: cores === undefined ? undefined : parseDecimal(cores, place, roles.processors!.name),
        kind: roles.kind ? roles.kind.byNode[node] : title,
        label: isName ? [title, ...lines].join(" ").trim() : undefined,
        limits: readLimits(({ byNode }) => byNode[node], place),
      };
      builder.addTask(idOf(node), place, dialect.amend?.(node, record) ?? record);
    }
    const nameOf = (end: string, place: string): string =>
      idOf(this.find(end) ?? fail(place, `an edge names the unknown task ${quote(end)}`));
    for (let i = 0; i < this.ends.length; i += 3) {
      const place = this.ends[i + 2];
      builder.addEdge(nameOf(this.ends[i], place), nameOf(this.ends[i + 1], place), place);
    }
    const workflow = builder.finish(context.warn, {
      processors: dialect.processors,
      machine: dialect.machine,
      timeAttribute: time?.name,
    });
    return dialect.hasWildcards ? withWildcards(workflow, wildcards) : workflow;
  }
}

/** Adds it if it is new. */
function attributeIn(attributes: Map<string, Attribute>, name: string, isNested: boolean): Attribute {
  const key = name.toLowerCase();
  if (!attributes.has(key)) attributes.set(key, new Attribute(name, isNested));
  checkLimit("attributes in a graph", attributes.size);
  return attributes.get(key)!;
}

const NODE_ROLES: readonly Role[] = [
  "kind",
  "label",
  "time",
  "processors",
  "release",
  "memory",
  "min",
  "max",
  "gpu",
  "failures",
];

/** A job also has the wildcards on which those of its predecessors that have them agree. */
function withWildcards(workflow: Workflow, shown: ReadonlyMap<string, Wildcards>): Workflow {
  const { ids, graph, kinds } = workflow;
  const wildcards: Wildcards[] = [];
  for (const task of graph.order) {
    const inherited = groupBy(
      [...graph.predecessors(task)].flatMap((before) => Object.entries(wildcards[before])),
      ([key]) => key,
    );
    const agreed = [...inherited.values()].filter((pairs) => pairs.every(([, value]) => value === pairs[0][1]));
    wildcards[task] = { ...Object.fromEntries(agreed.map(([pair]) => pair)), ...shown.get(ids[task]) };
  }
  // A rule with one job needs nothing to tell its jobs apart, and may gather many samples.
  const counts = groupBy([...ids.keys()], (task) => kinds?.[task] ?? "");
  for (const [only, ...others] of counts.values()) {
    if (others.length === 0) wildcards[only] = shown.get(ids[only]) ?? {};
  }
  return { ...workflow, wildcards, labels: kinds?.map((kind, task) => kind && labelOf(kind, wildcards[task])) };
}

export function refuseUndirected(place: string): never {
  fail(place, "the graph is undirected; precedences need a directed one");
}
