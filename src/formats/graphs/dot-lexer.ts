import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";

const PUNCTUATION = /->|--|[{}[\];,=:+]/y;
/** Graphviz splits 1e9 in two; whoever leaves it unquoted means one number. */
const WORD = /-?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?(?![\w.\u0080-\uffff])|[\w\u0080-\u009f\u00a1-\uffff]+/y;
const SPACE = /\s/;

/** The tokens of the DOT language, one at a time. */
export class DotLexer {
  /** `word`, `string`, `end`, or the punctuation itself. */
  kind = "";
  value = "";
  private line = 1;
  private at = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  get place(): string {
    return `line ${this.line}`;
  }

  /** Moves on, and returns the value of the token that it leaves. */
  advance(): string {
    const left = this.value;
    this.skipBlanks();
    const character = this.text[this.at];
    if (character === undefined) [this.kind, this.value] = ["end", ""];
    else if (character === '"') [this.kind, this.value] = ["string", this.quoted()];
    else if (character === "<") [this.kind, this.value] = ["string", this.html()];
    else if (this.match(PUNCTUATION)) this.kind = this.value;
    else if (this.match(WORD)) this.kind = "word";
    else fail(this.place, `broken DOT: unexpected ${quote(character)}`);
    return left;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.value = this.text.slice(this.at, pattern.lastIndex);
    this.at = pattern.lastIndex;
    return true;
  }

  private moveTo(offset: number): void {
    for (; this.at < offset; this.at++) if (this.text[this.at] === "\n") this.line++;
  }

  private skipBlanks(): void {
    const { text } = this;
    while (this.at < text.length) {
      const character = text[this.at];
      if (character === " " || SPACE.test(character)) this.moveTo(this.at + 1);
      else if (character === "#" || text.startsWith("//", this.at)) {
        const end = text.indexOf("\n", this.at);
        this.at = end < 0 ? text.length : end;
      } else if (text.startsWith("/*", this.at)) {
        const end = text.indexOf("*/", this.at + 2);
        if (end < 0) fail(this.place, "broken DOT: a comment is never closed");
        this.moveTo(end + 2);
      } else return;
    }
  }

  private quoted(): string {
    const { text } = this;
    let end = this.at + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
    if (end >= text.length) fail(this.place, "broken DOT: a quote is never closed");
    const raw = text.slice(this.at + 1, end);
    this.moveTo(end + 1);
    return raw.includes("\\")
      ? raw.replace(/\\[^]/g, (pair) => (pair === '\\"' ? '"' : pair === "\\\n" ? "" : pair))
      : raw;
  }

  private html(): string {
    const { text } = this;
    let end = this.at + 1;
    for (let depth = 1; depth > 0; end++) {
      if (end >= text.length) fail(this.place, "broken DOT: a < is never closed");
      if (text[end] === "<" || text[end] === ">") depth += text[end] === "<" ? 1 : -1;
    }
    const raw = text.slice(this.at + 1, end - 1);
    this.moveTo(end);
    return raw;
  }
}
