// The user's own code that rows depend on.
import { dirname, join, resolve, sep } from "node:path";
import { hashFile, isFile, readBytes } from "../formats/text/files.js";
import { isModulePath, MODULE_EXTENSIONS } from "../model/user-code.js";

/** File hashes by path from the scenario. */
export type Hashes = Record<string, string>;

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`](\.\.?\/[^"'`\n]*)["'`]/g;
const INCLUDE = /^\s*#\s*include\s*"([^"\n]+)"/gm;
const PYTHON_IMPORT = /^\s*(?:from\s+([\w.]+)\s+)?import\s+\(?([\w., ]+)/gm;

/** Paths that a source file may import. Those that do not exist are dropped by the caller. */
function importsOf(path: string, text: string, root: string): string[] {
  const beside = (name: string): string => join(dirname(path), name);
  if (path.endsWith(".py")) {
    return [...text.matchAll(PYTHON_IMPORT)].flatMap(([, from = "", names]) =>
      names.split(",").flatMap((name) => {
        const parts = `${from}.${name.trim().split(" ")[0]}`.split(".").filter(Boolean);
        const stems = parts.map((_, index) => parts.slice(0, index + 1).join("/"));
        const files = stems.flatMap((stem) => [`${stem}.py`, `${stem}/__init__.py`]);
        return files.flatMap((file) => [
          beside(file),
          ...(from.startsWith("..") ? [beside(`../${file}`)] : []),
          join(root, file),
        ]);
      }),
    );
  }
  if (!isModulePath(path)) return [...text.matchAll(INCLUDE)].map(([, name]) => beside(name));
  return [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => {
    const stems = [beside(specifier).replace(/\.[cm]?js$/, ""), `${beside(specifier)}/index`];
    return [
      beside(specifier),
      ...stems.flatMap((stem) => [...MODULE_EXTENSIONS, ".json"].map((ending) => stem + ending)),
    ];
  });
}

const SOURCE = /\.(py|[cm]?[jt]s|[ch](pp)?|cc)$/i;

/** The hashes of those `entries` that are files, and of the local files that they import. */
export function hashSources(entries: readonly string[], baseDir: string): Hashes {
  const hashes = new Map<string, string>();
  const visit = (given: string, root: string): void => {
    const [path, file] = [join(given).replaceAll(sep, "/"), resolve(baseDir, given)];
    if (hashes.has(path) || !isFile(file)) return;
    hashes.set(path, hashFile(file));
    if (SOURCE.test(path)) for (const next of importsOf(path, readBytes(file).toString(), root)) visit(next, root);
  };
  for (const entry of entries) visit(entry, dirname(entry));
  return Object.fromEntries(hashes);
}

/** The paths whose hashes differ, or that only one side has. */
export function changedFiles(before: Hashes, after: Hashes): string[] {
  return Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
}
