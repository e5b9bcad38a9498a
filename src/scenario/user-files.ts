// The user's own files that rows depend on. No other language is parsed: what a program loads, its user declares.
import { statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { isModulePath, MODULE_EXTENSIONS } from "../base/file-names.js";
import { hashFile, isFile, readBytes } from "../system/files.js";
import { matchFiles } from "../system/glob.js";
import { isCommand, type CommandSpec, type ModuleSpec } from "./policy-spec.js";

/** File hashes by path from the scenario. */
export type Hashes = Record<string, string>;

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`](\.\.?\/[^"'`\n]*)["'`]/g;

/** What a program writes is no input. */
const OUTPUT = /\.(log|out|err|pids?|tmp)$|(^|[^a-z])(logs?|trace|debug|out|output)\d*\.txt$/i;

/** Paths that a module may import. Those that do not exist are dropped by the caller. */
function importsOf(path: string, text: string): string[] {
  return [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => {
    const given = join(dirname(path), specifier);
    const stems = [given.replace(/\.[cm]?js$/, ""), `${given}/index`];
    return [given, ...stems.flatMap((stem) => [...MODULE_EXTENSIONS, ".json"].map((ending) => stem + ending))];
  });
}

/** The hashes of those `entries` that are files, and of the local files that the modules among them import. */
export function hashSources(entries: readonly string[], baseDir: string): Hashes {
  const hashes = new Map<string, string>();
  const visit = (given: string): void => {
    const [path, file] = [join(given).replaceAll(sep, "/"), resolve(baseDir, given)];
    if (hashes.has(path) || !isFile(file)) return;
    hashes.set(path, hashFile(file));
    if (isModulePath(path)) importsOf(path, readBytes(file).toString()).forEach(visit);
  };
  entries.forEach(visit);
  return Object.fromEntries(hashes);
}

/** Any word may name a file: a script, a binary, or the value of a --flag=file. */
function namedFiles([program, ...args]: readonly string[], baseDir: string): string[] {
  const words = args.flatMap((word) => [word, ...word.split(/[=\s]+/)]).filter((word) => !OUTPUT.test(word));
  // An interpreter is not the user's code.
  if (isAbsolute(program) && words.some((word) => isFile(resolve(baseDir, word)))) return words;
  return [program, ...(process.platform === "win32" ? [`${program}.exe`, `${program}.com`] : []), ...words];
}

/** The module or the files that the command names, and the declared `files`, less those after a "!". */
export function hashPolicyFiles(
  spec: ModuleSpec | CommandSpec,
  baseDir: string,
  what: "policy" | "metric" = "policy",
): Hashes {
  const entries = isCommand(spec) ? namedFiles(spec.command, baseDir) : [spec.module];
  const excluded = new Set<string>();
  for (const pattern of spec.files ?? []) {
    const files = matchFiles(pattern.replace(/^!/, ""), baseDir);
    if (pattern.startsWith("!")) for (const file of files) excluded.add(resolve(baseDir, file));
    else if (files.length === 0) fail(`${what} ${quote(spec.name ?? "")}: files`, `no file matches ${quote(pattern)}`);
    else entries.push(...files);
  }
  return hashSources(
    entries.filter((entry) => !excluded.has(resolve(baseDir, entry))),
    baseDir,
  );
}

/** The paths whose hashes differ, or that only one side has. */
export function changedFiles(before: Hashes, after: Hashes): string[] {
  return Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
}

/** Returns a function that names a file which has changed by now. It is cheap while none has been touched. */
export function watchFiles(hashes: Hashes, baseDir: string): () => string | undefined {
  const stamps = new Map<string, string>();
  return () =>
    Object.entries(hashes)
      .map(([file, hash]) => [resolve(baseDir, file), hash])
      .find(([path, hash]) => {
        const stats = statSync(path, { throwIfNoEntry: false });
        const stamp = `${stats?.ctimeMs} ${stats?.mtimeMs} ${stats?.size}`;
        if (stamps.get(path) === stamp) return false;
        stamps.set(path, stamp);
        return !stats || hashFile(path) !== hash;
      })?.[0];
}
