// The DOT grammar, as a stream. The library parsers build a syntax tree of some kilobytes a task,
// which a million tasks would not survive.
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { DotLexer } from "./dot-lexer.js";

export type Attributes = ReadonlyMap<string, string>;

export interface DotVisitor {
  /** Every appearance of a node, with the `node [...]` defaults in force. `own` is absent within an edge. */
  node(id: string, place: string, defaults: Attributes, own?: Attributes): void;
  edge(from: string, to: string, place: string): void;
  graphAttribute(key: string, value: string, place: string): void;
}

export function parseDot(text: string, visitor: DotVisitor): void {
  new Parser(new DotLexer(text), visitor).graph();
}

interface Subgraph {
  readonly members: Set<string>;
  readonly defaults: Map<string, string>;
}

class Parser {
  private depth = 0;
  /** A subgraph that is opened again goes on with its nodes and its defaults. */
  private readonly subgraphs = new Map<string, Subgraph>();

  constructor(
    private readonly lexer: DotLexer,
    private readonly visitor: DotVisitor,
  ) {}

  graph(): void {
    this.acceptKeyword("strict");
    if (this.acceptKeyword("graph")) fail(this.lexer.place, "the graph is undirected; precedences need a digraph");
    if (!this.acceptKeyword("digraph")) this.unexpected('"digraph"');
    if (this.lexer.kind !== "{") this.id();
    this.block(new Map());
    this.accept(";");
    if (this.lexer.kind !== "end") this.unexpected("the end of the file");
  }

  private block(inherited: Attributes, subgraph?: Subgraph): void {
    checkLimit("levels of nesting", ++this.depth);
    let defaults = subgraph?.defaults.size ? new Map([...inherited, ...subgraph.defaults]) : inherited;
    this.expect("{");
    while (!this.accept("}")) {
      const { place } = this.lexer;
      if (this.accept(";") || this.accept(",")) continue;
      if (this.acceptKeyword("node")) {
        const more = this.attributes();
        for (const [key, value] of more) subgraph?.defaults.set(key, value);
        defaults = new Map([...defaults, ...more]);
        checkLimit("attributes in a graph", defaults.size);
      } else if (this.acceptKeyword("edge")) this.attributes();
      else if (this.acceptKeyword("graph")) {
        for (const [key, value] of this.attributes()) this.visitor.graphAttribute(key.toLowerCase(), value, place);
      } else this.statement(defaults, subgraph?.members);
    }
    this.depth--;
  }

  /** An assignment, some nodes, a subgraph, or a chain of edges between nodes and subgraphs. */
  private statement(defaults: Attributes, members: Set<string> | undefined): void {
    const { place } = this.lexer;
    const isSubgraph = this.atSubgraph();
    let tails = this.operand(defaults);
    if (!isSubgraph && this.accept("=")) return this.visitor.graphAttribute(tails[0].toLowerCase(), this.id(), place);
    const own = this.lexer.kind === "->" || isSubgraph ? undefined : this.attributes();
    const mention = (ids: string[]): void => {
      for (const id of ids) {
        this.visitor.node(id, place, defaults, own);
        members?.add(id);
      }
    };
    mention(tails);
    if (this.lexer.kind === "--") fail(place, "an edge has no direction; write ->");
    while (!own && this.accept("->")) {
      const heads = this.operand(defaults, true);
      mention(heads);
      checkLimit("edges", tails.length * heads.length);
      for (const from of tails) for (const to of heads) this.visitor.edge(from, to, place);
      tails = heads;
    }
    if (!own) this.attributes();
  }

  private atSubgraph(): boolean {
    return this.lexer.kind === "{" || this.atKeyword("subgraph");
  }

  private operand(defaults: Attributes, isHead = false): string[] {
    if (this.atSubgraph()) {
      const name = this.acceptKeyword("subgraph") && this.lexer.kind !== "{" ? `${this.depth} ${this.id()}` : undefined;
      const subgraph = this.subgraphs.get(name!) ?? { members: new Set(), defaults: new Map() };
      if (name !== undefined) this.subgraphs.set(name, subgraph);
      const isReopened = subgraph.members.size > 0;
      this.block(defaults, subgraph);
      // Listing all members again at each reopening would take quadratic time, and only an edge or a parent needs them.
      return isReopened && this.depth === 1 && !isHead && this.lexer.kind !== "->" ? [] : [...subgraph.members];
    }
    const ids: string[] = [];
    do {
      ids.push(this.id());
      // A port only says where an edge is drawn.
      while (this.accept(":")) this.id();
    } while (this.accept(","));
    return ids;
  }

  private attributes(): Attributes {
    const found = new Map<string, string>();
    while (this.accept("[")) {
      while (!this.accept("]")) {
        const key = this.id();
        this.expect("=");
        found.set(key, this.id());
        if (!this.accept(",")) this.accept(";");
      }
    }
    return found;
  }

  private id(): string {
    const { lexer } = this;
    if (lexer.kind !== "word" && lexer.kind !== "string") this.unexpected("a name");
    let value = lexer.advance();
    while (this.accept("+")) value += lexer.kind === "string" ? lexer.advance() : this.unexpected("a quoted string");
    return value;
  }

  private atKeyword(keyword: string): boolean {
    const { kind, value } = this.lexer;
    return kind === "word" && value.length === keyword.length && value.toLowerCase() === keyword;
  }

  private acceptKeyword(keyword: string): boolean {
    return this.atKeyword(keyword) && this.accept("word");
  }

  private accept(kind: string): boolean {
    if (this.lexer.kind !== kind) return false;
    this.lexer.advance();
    return true;
  }

  private expect(kind: string): void {
    if (!this.accept(kind)) this.unexpected(quote(kind));
  }

  private unexpected(wanted: string): never {
    const { place, kind, value } = this.lexer;
    fail(place, `broken DOT: expected ${wanted}, found ${kind === "end" ? "the end of the file" : quote(value)}`);
  }
}
