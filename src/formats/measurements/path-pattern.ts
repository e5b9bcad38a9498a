// A pattern such as {rule}/{sample}.{threads}.tsv, and all the ways in which a path fits it.
import type { Wildcards } from "../../model/workflow.js";

/** One way to read a path. */
export interface Cut {
  readonly kind?: string;
  /** Its digits. */
  readonly threads?: string;
  readonly wildcards: Wildcards;
}

export interface PatternCut extends Cut {
  /** What the paths of one job on several counts have in common. */
  readonly withoutThreads: string;
}

const PLACEHOLDER = /^\{(\w+)\}$/;
const TOKEN = /(\{\w+\}|\*\*\/?|\*|\?)/;
const FOR_KIND = /^\{(rule|kind)\}$/;
const FOR_THREADS = /^\{(threads|processors)\}$/;

/** Placeholders with nothing between them could be cut in ever so many ways. */
const MOST_CUTS = 2000;

const isWildcard = (token: string): boolean =>
  PLACEHOLDER.test(token) && !FOR_KIND.test(token) && !FOR_THREADS.test(token);

export class PathPattern {
  readonly hasPlaceholders: boolean;
  /** For the files in whose paths no wildcard holds a slash. */
  readonly glob: string;
  /** For those in which one may. Absent if it has no wildcard. */
  readonly deepGlob?: string;
  private readonly tokens: readonly string[];

  constructor(text: string) {
    this.tokens = text.split(TOKEN).filter((token) => token !== "");
    this.hasPlaceholders = this.tokens.some((token) => PLACEHOLDER.test(token));
    this.glob = globOf(text);
    const firstWildcard = this.tokens.findIndex(isWildcard);
    if (firstWildcard < 0) return;
    const before = this.tokens.slice(0, firstWildcard).join("");
    this.deepGlob = `${globOf(before.slice(0, before.lastIndexOf("/") + 1))}**`;
  }

  /** Short rules come first, and then long wildcards, as Snakemake cuts them. */
  cutsOf(path: string): PatternCut[] {
    if (!this.hasPlaceholders) return [{ wildcards: {}, withoutThreads: path }];
    const cuts: PatternCut[] = [];
    const parts: string[] = [];
    const cutFrom = (start: number): void => {
      if (cuts.length === MOST_CUTS) return;
      if (parts.length === this.tokens.length) {
        if (start === path.length) cuts.push(this.cutOf(parts));
        return;
      }
      for (const end of this.endsOfNext(parts, path, start)) {
        parts.push(path.slice(start, end));
        cutFrom(end);
        parts.pop();
      }
    };
    cutFrom(0);
    return cuts;
  }

  /** Where the token after `parts` may end. */
  private endsOfNext(parts: readonly string[], path: string, start: number): number[] {
    const token = this.tokens[parts.length];
    const isRepeated = PLACEHOLDER.test(token) && this.tokens.indexOf(token) < parts.length;
    if (isRepeated || !TOKEN.test(token)) {
      const text = isRepeated ? parts[this.tokens.indexOf(token)] : token;
      return path.startsWith(text, start) ? [start + text.length] : [];
    }
    const longest = longestFor(token).exec(path.slice(start))![0].length;
    const shortest = token.startsWith("*") ? 0 : 1;
    const ends: number[] = [];
    for (let length = longest; length >= shortest; length--) ends.push(start + length);
    return FOR_KIND.test(token) ? ends.reverse() : ends;
  }

  private cutOf(parts: readonly string[]): PatternCut {
    const { tokens } = this;
    const partFor = (role: RegExp): string | undefined => parts[tokens.findIndex((token) => role.test(token))];
    const wildcards = tokens.flatMap((token, index) => (isWildcard(token) ? [[token.slice(1, -1), parts[index]]] : []));
    return {
      kind: partFor(FOR_KIND),
      threads: partFor(FOR_THREADS),
      wildcards: Object.fromEntries(wildcards) as Wildcards,
      withoutThreads: parts.filter((_, index) => !FOR_THREADS.test(tokens[index])).join(""),
    };
  }
}

function globOf(pattern: string): string {
  return pattern.replace(/(\{\w+\})+/g, "*");
}

function longestFor(token: string): RegExp {
  if (FOR_THREADS.test(token)) return /^\d*/;
  if (token === "*" || FOR_KIND.test(token)) return /^[^/]*/;
  return token === "?" ? /^.?/s : /^.*/s;
}
