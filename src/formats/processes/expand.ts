// A graph of processes or rules becomes the graph of the jobs that ran.
import { groupBy } from "../../base/arrays.js";
import { listed, plural, type Warn } from "../../base/errors.js";
import { nameOf } from "../../model/instance.js";
import { ownLimits } from "../../model/json/stated-limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import { foldCase } from "../fields/names.js";
import type { Measurement } from "../measurements/measurement.js";
import { linksBetween, type Link, type Member } from "./links.js";
import { isOfRules, processesByNode } from "./nodes.js";
import { inOrderOfSubmission } from "./order.js";

/** Between more pairs than this, one task of no time stands for all the edges. */
const MOST_PAIRS = 10_000;

export interface ExpandOptions {
  /** A node without jobs stays, as one task. Otherwise it is passed through, as channels are. */
  readonly keepsIdle: boolean;
  /** The kinds are the measurements' own names, and not the graph's shorter ones. */
  readonly usesFullNames?: boolean;
}

export interface Expanded {
  /** A job's id is the key of its measurements. */
  readonly workflow: Workflow;
  /** In their order. Those that have a node now have the workflow's word for their kind. */
  readonly measurements: readonly Measurement[];
  /** By kind, the name that the measurements had, where that is longer. */
  readonly fullNames: ReadonlyMap<string, string>;
}

/** Undefined if the graph is one of jobs already. */
export function expandRules(
  graph: Workflow,
  measurements: readonly Measurement[],
  { keepsIdle, usesFullNames = false }: ExpandOptions,
  warn: Warn,
): Expanded | undefined {
  if (!isOfRules(graph)) return undefined;
  const processesAt = processesByNode(graph, inOrderOfSubmission(measurements), warn);
  const kindOf = usesFullNames ? new Map<string, string>() : graphsWords(graph, processesAt);
  const timed = measurements.filter(({ time, kind }) => time !== undefined && kind !== undefined);
  const byProcess = groupBy(timed, ({ kind }) => kind!);

  const jobGraph = new JobGraph(graph);
  const idle: string[] = [];
  for (const node of graph.ids.keys()) {
    const processes = (processesAt.get(node) ?? []).filter((process) => byProcess.has(process));
    for (const process of processes) jobGraph.addJobs(node, kindOf.get(process) ?? process, byProcess.get(process)!);
    if (processes.length > 0 || graph.connectors?.[node]) continue;
    if (keepsIdle || hasOwnTime(graph, node)) jobGraph.keepNode(node);
    else idle.push(nameOf(graph, node));
  }
  if (idle.length > 0) warn(`left out ${plural(idle.length, "node")} of the graph that ran no task: ${listed(idle)}`);

  return {
    workflow: jobGraph.finish(),
    measurements: measurements.map((each) => {
      const kind = each.kind === undefined ? undefined : kindOf.get(each.kind);
      return kind === undefined || kind === each.kind ? each : { ...each, kind };
    }),
    fullNames: new Map(
      [...kindOf].filter(([process, kind]) => process.length > kind.length).map(([process, kind]) => [kind, process]),
    ),
  };
}

/** By process, the graph's word for it. Processes that would share a word keep their own names. */
function graphsWords(graph: Workflow, processesAt: ReadonlyMap<number, readonly string[]>): Map<string, string> {
  const pairs = [...processesAt].flatMap(([node, processes]) =>
    processes.map((process) => ({ process, word: graph.kinds![node]! })),
  );
  const words = new Map<string, string>();
  for (const [word, sharers] of groupBy(pairs, (pair) => pair.word)) {
    const spellings = new Set(sharers.map(({ process }) => foldCase(process)));
    if (spellings.size > 1) continue;
    for (const { process } of sharers) words.set(process, word);
  }
  return words;
}

function hasOwnTime(graph: Workflow, node: number): boolean {
  return !graph.isUntimed && !graph.missing.includes(node);
}

/** Collects the tasks that each node of a graph becomes, and then joins them. */
class JobGraph {
  private readonly builder = new WorkflowBuilder("trace");
  private readonly members: Member[][];
  private junctions = 0;

  constructor(private readonly rules: Workflow) {
    this.members = rules.ids.map(() => []);
  }

  addJobs(node: number, kind: string, measurements: readonly Measurement[]): void {
    const limits = ownLimits(this.rules.limits, node);
    const data = this.rules.taskData?.[node];
    for (const { key, label, wildcards = {}, span } of measurements) {
      if (this.builder.has(key)) continue;
      this.builder.addTask(key, key, { time: undefined, kind, label, limits, data });
      this.members[node].push({ id: key, wildcards, span });
    }
  }

  keepNode(node: number): void {
    const { rules } = this;
    const id = rules.ids[node];
    this.builder.addTask(id, id, {
      time: hasOwnTime(rules, node) ? rules.recorded[node] : undefined,
      cores: rules.cores?.[node],
      law: rules.laws[node],
      kind: rules.kinds?.[node],
      label: rules.labels?.[node],
      limits: ownLimits(rules.limits, node),
      data: rules.taskData?.[node],
    });
    this.members[node].push({ id, wildcards: {} });
  }

  finish(): Workflow {
    const { members } = this;
    const { graph, processors, machine, mayHaveFalseEdges = false } = this.rules;
    // For each node, the nearest nodes before it that have tasks.
    const before: Set<number>[] = [];
    for (const node of graph.order) {
      const nearest = [...graph.predecessors(node)].flatMap((other) =>
        members[other].length > 0 ? [other] : [...before[other]],
      );
      before[node] = new Set(nearest);
      if (members[node].length === 0) continue;
      for (const other of before[node]) {
        for (const link of linksBetween(members[other], members[node], mayHaveFalseEdges)) this.addEdges(link);
      }
    }
    return this.builder.finish(() => {}, { processors, machine });
  }

  private addEdges({ from, to }: Link): void {
    const { builder } = this;
    if (from.length * to.length <= MOST_PAIRS || from.length === 1 || to.length === 1) {
      for (const tail of from) for (const head of to) builder.addEdge(tail.id, head.id, head.id);
      return;
    }
    const id = `junction ${++this.junctions}, after ${from[0].id} and others`;
    builder.addTask(id, id, { time: undefined, isConnector: true });
    for (const tail of from) builder.addEdge(tail.id, id, id);
    for (const head of to) builder.addEdge(id, head.id, id);
  }
}
