import { statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { readBytes } from "../formats/text/files.js";
import { sha256 } from "../model/hash.js";
import { MODULE_EXTENSIONS } from "../policies/outside/modules.js";
import { changedInput } from "./instances.js";

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"'\n]*)["']/g;

/** The hashes of a policy module and of the local files that it imports, by their paths from `baseDir`. */
export function hashModule(module: string, baseDir: string): Record<string, string> {
  const hashes = new Map<string, string>();
  const isFile = (path: string): boolean =>
    statSync(resolve(baseDir, path), { throwIfNoEntry: false })?.isFile() ?? false;
  for (const pending = [join(module)]; pending.length > 0;) {
    const path = pending.pop()!.replaceAll(sep, "/");
    if (hashes.has(path)) continue;
    const bytes = readBytes(resolve(baseDir, path));
    hashes.set(path, sha256(bytes));
    for (const [, specifier] of bytes.toString().matchAll(RELATIVE_IMPORT)) {
      const named = join(dirname(path), specifier);
      const stems = [named.replace(/\.[cm]?js$/, ""), `${named}/index`];
      const guesses = [
        named,
        ...stems.flatMap((stem) => [...MODULE_EXTENSIONS, ".json"].map((ending) => stem + ending)),
      ];
      const found = guesses.find(isFile);
      if (found) pending.push(found);
    }
  }
  return Object.fromEntries(hashes);
}

export function checkModuleUnchanged(module: string, baseDir: string, inputs: Record<string, string>): void {
  for (const [path, hash] of Object.entries(hashModule(module, baseDir))) {
    if (inputs[path] !== hash) throw changedInput(resolve(baseDir, path));
  }
}
