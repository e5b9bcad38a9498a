// The files that a source of measurements names, and what the path of each may say.
import { existsSync, statSync } from "node:fs";
import { basename, resolve, sep } from "node:path";
import { fail } from "../../base/fields.js";
import { matchFiles } from "../../system/glob.js";
import type { GraphNames } from "./graph-names.js";
import { PathPattern, type PatternCut } from "./path-pattern.js";

export interface ListedFile {
  readonly path: string;
  /** The name of the folder in which the search began. */
  readonly folder: string;
  /** Its path from there. */
  readonly inner: string;
  /** There is at least one. */
  readonly cuts: readonly PatternCut[];
  /** It was found in a folder or by a glob, and so may be something else than measurements. */
  readonly isAmongOthers: boolean;
}

export function isPattern(path: string): boolean {
  return /\{\w+\}/.test(path) && !existsSync(path);
}

export function spansFolders({ wildcards }: PatternCut): boolean {
  return Object.values(wildcards).some((value) => value.includes("/"));
}

/**
 * The files of a path, a folder, a glob, or a pattern such as benchmarks/{rule}/{sample}.{threads}.tsv. They
 * include those in which a wildcard holds a slash, unless the names of a graph rule that out.
 */
export function measuredFiles(given: string, names?: GraphNames): ListedFile[] {
  const exists = existsSync(given);
  if (exists ? !statSync(given).isDirectory() : !/[*?[{]/.test(given)) return [singleFile(given)];
  const text = given.replaceAll(sep, "/").replace(/^(\.\/)+/, "");
  const fixed = /^[^*?[{]*\//.exec(exists ? `${text}/` : text)?.[0].replace(/\/+$/, "/") ?? "";
  const pattern = new PathPattern(exists ? "**" : text.slice(fixed.length));
  const folder = basename(resolve(fixed));
  const filesOf = (glob: string): ListedFile[] =>
    matchFiles(glob, fixed || ".")
      .map((inner) => ({ path: fixed + inner, folder, inner, cuts: pattern.cutsOf(inner), isAmongOthers: true }))
      .filter(({ cuts }) => cuts.length > 0);

  let files = filesOf(pattern.glob);
  // Without wildcards to go by, all of the working folder is too much to search on that chance.
  const mayHoldSlash = names?.hasWildcards ? names.hasSlashInValue : fixed !== "";
  if (pattern.deepGlob && (mayHoldSlash || files.length === 0)) files = filesOf(pattern.deepGlob);
  return files.length > 0 ? files : fail(given, "no file matches");
}

function singleFile(path: string): ListedFile {
  const [inner, folder = ""] = path.split(/[\\/]/).reverse();
  return { path, folder, inner, cuts: [{ wildcards: {}, withoutThreads: inner }], isAmongOthers: false };
}
