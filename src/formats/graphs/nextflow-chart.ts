// What Nextflow means by a Mermaid chart. It numbers the nodes as the pipeline's script makes them.
import { groupBy } from "../../base/arrays.js";
import type { Chart, ChartEdge, ChartNode } from "./mermaid-parser.js";

/** Under dag.verbose these are drawn just as processes are. */
const OPERATORS = new Set(
  `branch buffer collate collect collectFile combine concat count countFasta countFastq countJson countLines cross
  distinct dump filter first flatMap flatten groupTuple ifEmpty join last map max merge min mix multiMap randomSample
  reduce set splitCsv splitFasta splitFastq splitJson splitText subscribe sum take tap toInteger toList toSortedList
  transpose unique until view`.split(/\s+/),
);

/** The nodes that are processes. Undefined if the chart is not Nextflow's. */
export function processesIn({ nodes }: Chart): Set<ChartNode> | undefined {
  if (!nodes.some(({ label }) => label === "" || /^channel\./i.test(label ?? "")) && !hasNamedChannels(nodes)) {
    return undefined;
  }
  // Before version 23.10, a process was [X] and an operator ([x]).
  if (nodes.every(({ id }) => /^p\d+$/.test(id))) return new Set(nodes.filter(({ shape }) => shape === "["));
  if (!nodes.every(({ id }) => /^v\d+$/.test(id))) return undefined;
  const isVerbose = !nodes.some(isMergedOperator);
  const isOperator = ({ label = "" }: ChartNode): boolean => isVerbose && OPERATORS.has(label);
  return new Set(nodes.filter((node) => node.shape === "([" && !isOperator(node)));
}

/** Nextflow puts a pipeline's inputs and its outputs into subgraphs with a blank title. */
function hasNamedChannels(nodes: readonly ChartNode[]): boolean {
  return nodes.some(({ scopes, shape }) => shape === "[" && scopes[0] === "");
}

export function isMergedOperator({ shape }: ChartNode): boolean {
  return shape === "((";
}

/**
 * Neighbouring operators are drawn as one node, so a process may seem to feed itself or an earlier one. Edges then go
 * around that node: to each process that reads from it, from those that write to it and were made before.
 */
export function withoutFalseCycles(chart: Chart): ChartEdge[] {
  const tangled = inOrAfterCycles(chart);
  const isBypassed = (node: ChartNode): boolean => tangled.has(node) && isMergedOperator(node);
  const outgoing = groupBy(chart.edges, ({ from }) => from.id);
  const readersOf = (operator: ChartNode): ChartNode[] => {
    const reached = new Set([operator]);
    for (const node of reached) {
      if (isBypassed(node)) for (const { to } of outgoing.get(node.id) ?? []) reached.add(to);
    }
    return [...reached].filter((node) => !isBypassed(node));
  };
  const kept = chart.edges.filter(({ from }) => !isBypassed(from));
  const bypasses = kept
    .filter(({ to }) => isBypassed(to))
    .flatMap((edge) => readersOf(edge.to).map((to) => ({ ...edge, to })))
    .filter(({ from, to }) => !tangled.has(from) || numberOf(from) < numberOf(to));
  return [...kept, ...bypasses];
}

function numberOf({ id }: ChartNode): number {
  return Number(id.slice(1));
}

/** The nodes that a topological sort never reaches. */
function inOrAfterCycles({ nodes, edges }: Chart): Set<ChartNode> {
  const outgoing = groupBy(edges, ({ from }) => from.id);
  const waiting = new Map(nodes.map((node) => [node, 0]));
  for (const { to } of edges) waiting.set(to, waiting.get(to)! + 1);
  const sorted = new Set(nodes.filter((node) => waiting.get(node) === 0));
  for (const node of sorted) {
    for (const { to } of outgoing.get(node.id) ?? []) {
      waiting.set(to, waiting.get(to)! - 1);
      if (waiting.get(to) === 0) sorted.add(to);
    }
  }
  return new Set(nodes.filter((node) => !sorted.has(node)));
}
