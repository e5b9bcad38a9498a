// Mermaid flowcharts, also inside Nextflow's HTML page.
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import { ReadContext } from "../fields/context.js";
import { AttributedGraph, refuseUndirected } from "./attributed.js";

const NODE =
  /\s*([\p{L}\d_]+(?:[.-][\p{L}\d_]+)*)(?:(\(\(\(|\(\(|\(\[|\[\[|\[\(|\{\{|\[[/\\]|[[({>])\s*(?:"([^"]*)"|([^"]*?))\s*(\)\)\)|\)\)|\]\)|\]\]|\)\]|\}\}|[/\\]\]|[\])}]))?(?::::\w+)?\s*/uy;
const LINK = /(<)?(?:(?:--|==|-\.)\s[^>]*?\s(?:-{2,}|={2,}|\.+-)|-{2,}|={2,}|-\.+-|~{3,})([>ox])?\s*(?:\|[^|]*\|)?/y;
const OTHER = /^(subgraph|end|style|classDef|class|click|linkStyle|direction|accTitle|accDescr)\b/;

/** The chart alone, on the lines that it had. */
export function mermaidIn(text: string): string | undefined {
  const blank = (part: string): string => part.replace(/[^\n]/g, "");
  const page = /<(pre|div)[^>]*class="mermaid"[^>]*>([^]*?)<\/\1>/.exec(text);
  const chart = page
    ? blank(text.slice(0, page.index)) +
      page[2].replaceAll("&gt;", ">").replaceAll("&quot;", '"').replaceAll("&amp;", "&")
    : text;
  const plain = chart.replace(/^\s*---\n[^]*?\n---/, blank).replace(/%%\{[^]*?\}%%|%%.*/g, blank);
  return /^\s*(flowchart|graph)[ \t]*(TB|TD|BT|RL|LR)?[ \t]*[;\n]/.test(plain) ? plain : undefined;
}

export function readMermaid(text: string, context: ReadContext): Workflow {
  const chart = mermaidIn(text) ?? fail("", "expected a Mermaid flowchart");
  const graph = new AttributedGraph();
  const [shapes, labels, groups] = [[] as string[], [] as string[], new Set<string>()];
  chart.split("\n").forEach((line, index) => {
    const place = `line ${index + 1}`;
    for (const statement of line.match(/(?:"[^"]*"|\[[^\]]*\]|[^;])+/g) ?? []) {
      const words = statement.trim();
      if (words.startsWith("subgraph ")) groups.add(/^subgraph\s+(\w*)/.exec(words)![1]);
      if (words === "" || OTHER.test(words) || /^(flowchart|graph)(\s+\w\w)?$/.test(words)) continue;
      let at = 0;
      const match = (pattern: RegExp): RegExpExecArray => {
        pattern.lastIndex = at;
        const found = pattern.exec(words) ?? fail(place, `broken Mermaid at ${quote(words.slice(at))}`);
        at = pattern.lastIndex;
        return found;
      };
      const nodes = (): string[] => {
        const [, id, shape, quoted, bare] = match(NODE);
        const node = graph.find(id) ?? graph.addNode(id, place);
        if (shape) [shapes[node], labels[node]] = [shape, (quoted ?? bare).trim()];
        return words[at] === "&" && ++at ? [id, ...nodes()] : [id];
      };
      for (let tails = nodes(); at < words.length;) {
        const [link, back, head] = match(LINK);
        if (back || (!head && !link.startsWith("~"))) refuseUndirected(place);
        const heads = nodes();
        if (head) for (const from of tails) for (const to of heads) graph.addEdge(from, to, place);
        tails = heads;
      }
    }
  });
  const group = graph.ids.find((id) => groups.has(id));
  if (group) {
    fail(
      graph.places[graph.find(group)!],
      `an edge to the subgraph ${quote(group)} could be to one of its nodes or to all; name them`,
    );
  }
  const allAre = (pattern: RegExp): boolean => graph.ids.every((id) => pattern.test(id));
  const hasChannels = labels.some((label) => label === "" || /^channel\./i.test(label));
  // Nextflow has written a process as [X] with the ids p0, p1, …, and later as ([X]) with v0, v1, ….
  const process = hasChannels && (allAre(/^p\d+$/) ? "[" : allAre(/^v\d+$/) && "([");
  const isConnector = (node: number): boolean => Boolean(process) && shapes[node] !== process;
  const hasWildcards = allAre(/^id\d+$/);
  labels.forEach(
    (label, node) =>
      isConnector(node) || graph.set(node, "label", hasWildcards ? label.replace(/ - (?=\w+: )/g, "\n") : label),
  );
  return graph.toWorkflow(context, {
    hasWildcards,
    amend: (node, record) => ({ ...record, isConnector: isConnector(node) }),
  });
}
