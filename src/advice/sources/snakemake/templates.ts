// The texts of a Snakefile that have placeholders: its paths, such as `a/{sample}.bam`, and its messages.
import type { Wildcards } from "../../../model/workflow.js";

/** In a path, a constraint may follow the name, as in `{sample,[A-Z]{2}}`. */
const WILDCARD = /\{\s*(\w+)\s*(?:,(?:[^{}]|\{\d+(?:,\d*)?\})*)?\}/g;
const PLACEHOLDER = /\{([^{}]*)\}/;

export function wildcardsIn(template: string): string[] {
  return [...new Set(Array.from(template.matchAll(WILDCARD), ([, name]) => name))];
}

export function filled(template: string, wildcards: Wildcards): string {
  return plainPath(template.replace(WILDCARD, (_, name: string) => wildcards[name]));
}

/** The values that make a template this path. They are cut as Snakemake cuts them, the first as long as may be. */
export function valuesInPath(template: string, path: string): Wildcards | undefined {
  const names: string[] = [];
  const parts = plainPath(template).split(WILDCARD);
  const source = parts.map((part, at) => {
    if (at % 2 === 0) return escaped(part);
    if (names.includes(part)) return `(?:\\${names.indexOf(part) + 1})`;
    names.push(part);
    return "(.+)";
  });
  const match = new RegExp(`^${source.join("")}$`).exec(path);
  return match ? Object.fromEntries(names.map((name, at) => [name, match[at + 1]])) : undefined;
}

/** A rule's `message:`, to be compared with the log's lines, in which all white space is one blank. */
export class MessageTemplate {
  /** The fixed texts, between which the placeholders stand. */
  private readonly pieces: readonly string[];
  private readonly placeholders: readonly string[];

  constructor(text: string) {
    const oneLine = text.replace(/(\\[nt\n]|\s)+/g, " ").trim();
    const parts = oneLine.split(PLACEHOLDER);
    this.pieces = parts.filter((_, at) => at % 2 === 0);
    this.placeholders = parts.filter((_, at) => at % 2 === 1);
  }

  get showsPaths(): boolean {
    return this.placeholders.some((name) => /^(input|output|log)\b/.test(name));
  }

  fits(message: string): boolean {
    // A placeholder may stand for nothing, so the blanks beside it do not count.
    const pieces = this.pieces.map((piece) => piece.trim());
    if (pieces.length === 1) return message === pieces[0];
    if (!message.startsWith(pieces[0]) || pieces.join("") === "") return false;
    let at = 0;
    for (const piece of pieces) {
      const found = message.indexOf(piece, at);
      if (found < 0) return false;
      at = found + piece.length;
    }
    return message.endsWith(pieces.at(-1)!);
  }

  /** The word that a message has for a placeholder, if only one stands between the texts around it. */
  wordFor(placeholder: string, message: string): string | undefined {
    const at = this.placeholders.indexOf(placeholder);
    if (at < 0 || !this.fits(message)) return undefined;
    const before = (at === 0 ? "^" : "") + escaped(this.pieces[at]);
    const after = escaped(this.pieces[at + 1]) + (at === this.placeholders.length - 1 ? "$" : "");
    if (before === "" || after === "") return undefined;
    const words = new Set(message.match(new RegExp(`(?<=${before})\\S+(?=${after})`, "g")));
    return words.size === 1 ? [...words][0] : undefined;
  }
}

/** As the paths of a log are compared. */
function plainPath(path: string): string {
  return path.replace(/^(\.\/)+|(?<=[^/])\/$/g, "");
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
