// `snakemake --dag > FILE` also catches whatever the Snakefile prints, before the graph and after it.
import type { Account } from "./fields/account.js";
import { DotLexer } from "./graphs/dot-lexer.js";
import { mermaidIn } from "./graphs/mermaid-parser.js";
import { withoutLeadingComments } from "./text/comments.js";

/** Both must begin their line, which a graph inside a YAML or JSON document does not. */
const DOT_START = /^(strict[ \t]+)?digraph([ \t]+("[^"\n]*"|\w+))?\s*\{/im;
const MERMAID_START = /^(---\n(title|config):.*\n(.+\n){0,20}?---\n)?(flowchart|graph)[ \t]+(TB|TD|BT|RL|LR)[ \t]*;?$/m;

const SNAKEMAKE_CHART = /^flowchart TB\n\s+id\d+\[/m;
const NO_PART_OF_CHART = /^(?!\s|id\d|style |classDef |class |linkStyle |%%)./m;

export function opensAsDot(text: string): boolean {
  const opening = withoutLeadingComments(text).slice(0, 4096);
  // A damaged graph may lack its brace, but a table's first cell may also be "digraph".
  return /^(strict\s+)?(di)?graph\b[^,;:[]*?\{/i.test(opening) || /^(strict\s+)?digraph\b(?!.*[,;|\t])/i.test(opening);
}

/** The language of a graph that follows other text. */
export function graphAfterChatter(text: string): "dot" | "mermaid" | undefined {
  const holds = (start: RegExp): boolean => {
    const offset = text.search(start);
    return offset >= 0 && !isInQuotedCell(text.slice(0, offset));
  };
  if (holds(DOT_START)) return "dot";
  return holds(MERMAID_START) ? "mermaid" : undefined;
}

function isInQuotedCell(before: string): boolean {
  const isQuoteOpen = before.split('"').length % 2 === 0;
  return isQuoteOpen && /[,;\t]"/.test(before);
}

/** The graph alone, on the lines that it had. */
export function dotWithoutChatter(text: string, account: Account): string {
  const graph = opensAsDot(text) ? text : withoutTextBefore(DOT_START, text, account);
  const lastLine = graph.slice(graph.trimEnd().lastIndexOf("\n") + 1);
  if (lastLine.trim() === "}") return graph;
  const lines = graph.split("\n");
  const end = closingLineOf(graph) ?? lines.length;
  const rest = lines.slice(end).join("\n");
  // After a brace too many, or in a second graph, there are tasks that must not vanish. The parser refuses those.
  const mayHoldTasks = /->|\[\s*\w+\s*=|\bdigraph\b/i.test(rest) || rest.split("{").length < rest.split("}").length;
  if (mayHoldTasks || /^;?\s*$/.test(withoutLeadingComments(`${rest}\n`))) return graph;
  leaveOut(rest, "after", account);
  return lines.slice(0, end).join("\n");
}

function closingLineOf(graph: string): number | undefined {
  let depth = 0;
  for (const lexer = new DotLexer(graph); lexer.kind !== "end"; lexer.advance()) {
    if (lexer.kind === "{") depth++;
    if (lexer.kind === "}") depth--;
    if (lexer.kind === "}" && depth === 0) return Number(lexer.place.slice("line ".length));
  }
  return undefined;
}

/** Mermaid has no closing mark, and any word is a node. So only in Snakemake's charts can the end be told. */
export function mermaidWithoutChatter(text: string, account: Account): string {
  const chart = mermaidIn(text) ? text : withoutTextBefore(MERMAID_START, text, account);
  const heading = chart.search(SNAKEMAKE_CHART);
  if (heading < 0 || chart.trimStart().startsWith("<")) return chart;
  const body = chart.indexOf("\n", heading) + 1;
  const length = chart.slice(body).search(NO_PART_OF_CHART);
  if (length < 0) return chart;
  const rest = chart.slice(body + length);
  if (/-->|\w\[|^flowchart\b/m.test(rest)) return chart;
  leaveOut(rest, "after", account);
  return chart.slice(0, body + length);
}

function withoutTextBefore(start: RegExp, text: string, account: Account): string {
  const offset = Math.max(0, text.search(start));
  const chatter = text.slice(0, offset);
  leaveOut(chatter, "before", account);
  return chatter.replace(/[^\n]/g, "") + text.slice(offset);
}

function leaveOut(chatter: string, where: "before" | "after", account: Account): void {
  const lines = chatter.split("\n").filter((line) => line.trim() !== "");
  account.leaveOut(lines.length, "line", `of other text ${where} the graph`);
}
