// The syntax of Mermaid's flowcharts, also inside an HTML page.
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { refuseUndirected } from "./attributed.js";

export interface ChartNode {
  readonly id: string;
  readonly place: string;
  /** The brackets that open its label, such as `([`. */
  shape?: string;
  label?: string;
  /** The titles of the subgraphs around it, from the outermost. */
  scopes: readonly string[];
}

export interface ChartEdge {
  readonly from: ChartNode;
  readonly to: ChartNode;
  readonly place: string;
}

export interface Chart {
  readonly nodes: readonly ChartNode[];
  readonly edges: readonly ChartEdge[];
}

const NODE =
  /\s*([\p{L}\d_]+(?:[.-][\p{L}\d_]+)*)(?:(\(\(\(|\(\(|\(\[|\[\[|\[\(|\{\{|\[[/\\]|[[({>])\s*(?:"([^"]*)"|([^"]*?))\s*(\)\)\)|\)\)|\]\)|\]\]|\)\]|\}\}|[/\\]\]|[\])}]))?(?::::\w+)?\s*/uy;
const LINK = /(<)?(?:(?:--|==|-\.)\s[^>]*?\s(?:-{2,}|={2,}|\.+-)|-{2,}|={2,}|-\.+-|~{3,})([>ox])?\s*(?:\|[^|]*\|)?/y;
const STATEMENT = /(?:"[^"]*"|\[[^\]]*\]|[^;])+/g;
const DECORATION = /^(style|classDef|class|click|linkStyle|direction|accTitle|accDescr)\b/;
const HEADING = /^(flowchart|graph)(\s+\w\w)?$/;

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

export function parseMermaid(text: string): Chart {
  const chart = mermaidIn(text) ?? fail("", "expected a Mermaid flowchart");
  const parser = new Parser();
  for (const [index, line] of chart.split("\n").entries()) {
    for (const statement of line.match(STATEMENT) ?? []) parser.read(statement.trim(), `line ${index + 1}`);
  }
  return parser.finish();
}

class Parser {
  private readonly nodes = new Map<string, ChartNode>();
  private readonly edges: ChartEdge[] = [];
  private readonly subgraphIds = new Set<string>();
  private scopes: readonly string[] = [];
  private statement = "";
  private place = "";
  private at = 0;

  read(statement: string, place: string): void {
    this.statement = statement;
    this.place = place;
    this.at = 0;
    if (/^subgraph\b/.test(statement)) this.openSubgraph(statement.slice("subgraph".length).trim());
    else if (/^end\b/.test(statement)) this.scopes = this.scopes.slice(0, -1);
    else if (statement !== "" && !DECORATION.test(statement) && !HEADING.test(statement)) this.readChain();
  }

  finish(): Chart {
    const nodes = [...this.nodes.values()];
    const group = nodes.find(({ id }) => this.subgraphIds.has(id));
    if (group) {
      fail(group.place, `an edge to the subgraph ${quote(group.id)} could be to one of its nodes or to all; name them`);
    }
    return { nodes, edges: this.edges };
  }

  /** Its heading is `id`, `id [title]`, `"title"`, or from Nextflow `"full:name [title]"`. */
  private openSubgraph(heading: string): void {
    this.subgraphIds.add(/^\w*/.exec(heading)![0]);
    const title = /\[(.*)\]/.exec(heading)?.[1] ?? heading;
    this.scopes = [...this.scopes, title.replaceAll('"', "").trim()];
  }

  /** As in `a & b --> c --> d`. */
  private readChain(): void {
    let tails = this.readNodes();
    while (this.at < this.statement.length) {
      const [link, backArrow, arrow] = this.match(LINK);
      const isInvisible = link.startsWith("~");
      if (backArrow || (!arrow && !isInvisible)) refuseUndirected(this.place);
      const heads = this.readNodes();
      if (arrow) this.addEdges(tails, heads);
      tails = heads;
    }
  }

  private addEdges(tails: readonly ChartNode[], heads: readonly ChartNode[]): void {
    checkLimit("edges", this.edges.length + tails.length * heads.length);
    for (const from of tails) for (const to of heads) this.edges.push({ from, to, place: this.place });
  }

  private readNodes(): ChartNode[] {
    const nodes = [this.readNode()];
    while (this.statement[this.at] === "&") {
      this.at++;
      nodes.push(this.readNode());
    }
    return nodes;
  }

  private readNode(): ChartNode {
    const [, id, shape, quoted, bare] = this.match(NODE);
    const node = this.nodes.get(id) ?? { id, place: this.place, scopes: this.scopes };
    this.nodes.set(id, node);
    checkLimit("tasks", this.nodes.size);
    if (shape) {
      node.shape = shape;
      node.label = (quoted ?? bare).trim();
      node.scopes = this.scopes;
    }
    return node;
  }

  private match(pattern: RegExp): RegExpExecArray {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.statement);
    if (!found) fail(this.place, `broken Mermaid at ${quote(this.statement.slice(this.at))}`);
    this.at = pattern.lastIndex;
    return found;
  }
}
