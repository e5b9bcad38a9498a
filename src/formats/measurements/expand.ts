// A graph of processes or rules becomes the graph of the jobs that ran.
import { groupBy } from "../../base/arrays.js";
import { listed, plural, type Warn } from "../../base/errors.js";
import { nameOf } from "../../model/instance.js";
import { ownLimits } from "../../model/json/stated-limits.js";
import type { Wildcards, Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { Job } from "./measurement.js";

/** Between more pairs than this, one task of no time stands for all the edges. */
const MOST_PAIRS = 10_000;

/** Whether each node is all of its kind. */
export function isOfRules({ kinds = [], connectors, wildcards = [] }: Workflow): boolean {
  const own = kinds.filter((kind, node) => kind !== undefined && !connectors?.[node]);
  return (
    own.length > 0 && new Set(own).size === own.length && wildcards.every((each) => Object.keys(each).length === 0)
  );
}

/**
 * Of each process before it, a job waits for those jobs that have its wildcards, or for all if none has. Channels are
 * passed through, and so are the processes without jobs unless `keepsIdle`.
 */
export function expand(
  graph: Workflow,
  jobsOf: (kind: string) => readonly Job[],
  keepsIdle: boolean,
  warn: Warn,
): { workflow: Workflow; jobs: Map<string, Job> } {
  type Member = { id: string; wildcards: Wildcards };
  const [builder, jobs, idle] = [new WorkflowBuilder("trace"), new Map<string, Job>(), [] as string[]];
  const members = graph.ids.map((id, node): Member[] => {
    const [kind, limits] = [graph.kinds?.[node], ownLimits(graph.limits, node)];
    const data = graph.taskData?.[node];
    if (graph.connectors?.[node]) return [];
    const own = kind === undefined ? [] : jobsOf(kind);
    if (own.length > 0) {
      return own.map((job) => {
        const { key, label, wildcards = {} } = job.first;
        builder.addTask(key, key, { time: undefined, kind, label, limits, data });
        jobs.set(key, job);
        return { id: key, wildcards };
      });
    }
    const isTimed = !graph.isUntimed && !graph.missing.includes(node);
    if (!keepsIdle && !isTimed) return (idle.push(nameOf(graph, node)), []);
    builder.addTask(id, id, {
      time: isTimed ? graph.recorded[node] : undefined,
      cores: graph.cores?.[node],
      law: graph.laws[node],
      kind,
      label: graph.labels?.[node],
      limits,
      data,
    });
    return [{ id, wildcards: {} }];
  });
  if (idle.length > 0) warn(`left out ${plural(idle.length, "node")} of the graph that ran no task: ${listed(idle)}`);
  const before: Set<number>[] = [];
  const signatureOf = ({ wildcards }: Member, keys: readonly string[]): string =>
    JSON.stringify(keys.map((key) => wildcards[key]));
  for (const node of graph.graph.order) {
    before[node] = new Set(
      [...graph.graph.predecessors(node)].flatMap((other) =>
        members[other].length > 0 ? [other] : [...before[other]],
      ),
    );
    for (const other of members[node].length > 0 ? before[node] : []) {
      const keys = Object.keys(members[node][0].wildcards).filter((key) => key in members[other][0].wildcards);
      const alike = groupBy(members[other], (member) => signatureOf(member, keys));
      const partners = (member: Member): string =>
        keys.length > 0 && alike.has(signatureOf(member, keys)) ? signatureOf(member, keys) : "";
      for (const [signature, waiting] of groupBy(members[node], partners)) {
        let from = alike.get(signature) ?? members[other];
        if (from.length * waiting.length > MOST_PAIRS && from.length > 1 && waiting.length > 1) {
          const id = `all of ${graph.kinds![other]}${signature} before ${graph.kinds![node]}`;
          builder.addTask(id, id, { time: undefined, isConnector: true });
          for (const each of from) builder.addEdge(each.id, id, id);
          from = [{ id, wildcards: {} }];
        }
        for (const a of from) for (const b of waiting) builder.addEdge(a.id, b.id, b.id);
      }
    }
  }
  return { workflow: builder.finish(() => {}, { processors: graph.processors, machine: graph.machine }), jobs };
}
