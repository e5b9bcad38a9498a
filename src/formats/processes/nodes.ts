// Which node of a graph stands for each process that ran. A node may show only the last parts of a name such as
// RNASEQ:ALIGN_STAR:SAMTOOLS_SORT, and several nodes may show the same.
import { groupBy } from "../../base/arrays.js";
import { listed, type Warn } from "../../base/errors.js";
import type { Workflow } from "../../model/workflow.js";
import { foldCase } from "../fields/names.js";

/** Whether each node stands for all the jobs of a rule or a process. */
export function isOfRules(graph: Workflow): boolean {
  if (graph.wildcards?.some((own) => Object.keys(own).length > 0)) return false;
  const names = graph.ids.flatMap((_, node) => scopedName(graph, node) ?? []);
  // Only Nextflow draws channels, and it never draws jobs.
  return names.length > 0 && (graph.connectors !== undefined || new Set(names).size === names.length);
}

/** A node's kind, with its workflows before it where its label has them. */
function scopedName({ kinds, labels }: Workflow, node: number): string | undefined {
  const kind = kinds?.[node];
  const label = labels?.[node];
  return kind !== undefined && label?.endsWith(`:${kind}`) ? label : kind;
}

/** The processes of each node that has any. `processes` come in the order in which they first ran. */
export function processesByNode(graph: Workflow, processes: readonly string[], warn: Warn): Map<number, string[]> {
  const named = graph.ids.flatMap((_, node) => {
    const name = scopedName(graph, node);
    return name === undefined ? [] : [{ node, name, parts: partsOf(name) }];
  });
  const byLastPart = groupBy(named, ({ parts }) => parts.at(-1)!);
  const found = new Map<number, string[]>();
  const doubtful: string[] = [];
  for (const process of processes) {
    const nodes = bestNodes(process, byLastPart.get(partsOf(process).at(-1)!) ?? []);
    if (nodes.length === 0) continue;
    if (nodes.length > 1) doubtful.push(process);
    const node = nodes.find((each) => !found.has(each)) ?? nodes[0];
    found.set(node, [...(found.get(node) ?? []), process]);
  }
  if (doubtful.length > 0) {
    warn(`several nodes of the graph could be ${listed(doubtful)}, so they are matched in their order`);
  }
  return found;
}

interface NamedNode {
  readonly node: number;
  readonly name: string;
  readonly parts: readonly string[];
}

function partsOf(name: string): string[] {
  return foldCase(name).split(":");
}

/** Those with the very name, or else those that share the longest ending with it and differ in no part. */
function bestNodes(process: string, candidates: readonly NamedNode[]): number[] {
  const exact = candidates.filter(({ name }) => name === process);
  if (exact.length > 0) return exact.map(({ node }) => node);
  const own = partsOf(process);
  const sharedParts = ({ parts }: NamedNode): number => {
    const shared = Math.min(own.length, parts.length);
    return own.slice(-shared).join(":") === parts.slice(-shared).join(":") ? shared : 0;
  };
  const most = Math.max(1, ...candidates.map(sharedParts));
  return candidates.filter((each) => sharedParts(each) === most).map(({ node }) => node);
}
