// Mermaid flowcharts: Nextflow's, Snakemake's, or anyone's.
import { groupBy } from "../../base/arrays.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { AttributedGraph } from "./attributed.js";
import { parseMermaid, type Chart, type ChartEdge, type ChartNode } from "./mermaid-parser.js";
import { isMergedOperator, processesIn, withoutFalseCycles } from "./nextflow-chart.js";

export { mermaidIn } from "./mermaid-parser.js";

export function readMermaid(text: string, context: ReadContext): Workflow {
  const chart = parseMermaid(text);
  const processes = processesIn(chart);
  if (processes) return nextflowGraph(chart, processes, context);
  // Snakemake writes "rule - sample: A", where its DOT has a line for each.
  const isSnakemake = chart.nodes.every(({ id }) => /^id\d+$/.test(id));
  const labelOf = ({ label }: ChartNode): string | undefined =>
    isSnakemake ? label?.replace(/ - (?=\w+: )/g, "\n") : label;
  return graphOf(chart.nodes, chart.edges, labelOf).toWorkflow(context, { hasWildcards: isSnakemake });
}

function nextflowGraph(chart: Chart, processes: ReadonlySet<ChartNode>, context: ReadContext): Workflow {
  const { nodes } = chart;
  const namesakes = groupBy([...processes], ({ label }) => label!);
  // An operator keeps its name, since only a trace can show that it is a process after all.
  const hasName = (node: ChartNode): boolean => processes.has(node) || (node.shape === "([" && node.id[0] === "v");
  const graph = graphOf(nodes, withoutFalseCycles(chart), (node) => (hasName(node) ? node.label : undefined));
  const workflow = graph.toWorkflow(context, {
    amend(index, record) {
      const node = nodes[index];
      if (!processes.has(node)) return { ...record, isConnector: true };
      const isRepeated = namesakes.get(node.label!)!.length > 1;
      return isRepeated ? { ...record, label: [...node.scopes, node.label].join(":") } : record;
    },
  });
  return { ...workflow, mayHaveFalseEdges: nodes.some(isMergedOperator) };
}

function graphOf(
  nodes: readonly ChartNode[],
  edges: readonly ChartEdge[],
  labelOf: (node: ChartNode) => string | undefined,
): AttributedGraph {
  const graph = new AttributedGraph();
  for (const node of nodes) {
    const index = graph.addNode(node.id, node.place);
    const label = labelOf(node);
    if (label !== undefined) graph.set(index, "label", label);
  }
  for (const { from, to, place } of edges) graph.addEdge(from.id, to.id, place);
  return graph;
}
