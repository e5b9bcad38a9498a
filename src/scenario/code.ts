// Hashes of our own code. A row is kept only while the code that made it is the same, whatever the version says.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256 } from "../base/hash.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** What every row passes through. Readers are not here, since what they read is hashed instead. */
const CORE = ["base", "model", "engine", "allotment", "scheduling", "workloads", join("scenario", "instances.js")];

const IMPORT = /\b(?:from|import)\s*\(?"(\.\.?\/[^"]*\.js)"/g;

/** Without its lines of comment, so that better words make nothing stale. */
function codeOf(path: string): string {
  return readFileSync(path, "utf8")
    .replace(/^\s*(\/\/.*|\/\*[^]*?\*\/)/gm, "")
    .replace(/\s*\n\s*/g, "\n")
    .trim();
}

function filesUnder(path: string): string[] {
  if (path.endsWith(".js")) return [path];
  return (readdirSync(path, { recursive: true }) as string[])
    .filter((file) => file.endsWith(".js"))
    .map((file) => join(path, file));
}

const hashOf = (texts: string[]): string => sha256(texts.map(sha256).sort().join()).slice(0, 12);

export function hashBuild(): string {
  return hashOf(filesUnder(ROOT).map((path) => readFileSync(path, "utf8")));
}

export function hashCore(): string {
  return hashOf(CORE.flatMap((part) => filesUnder(join(ROOT, part))).map(codeOf));
}

/** A policy's module, with all that it imports from outside the core. */
export function hashAlgorithm(source: string): string {
  const paths = new Set([fileURLToPath(source)]);
  const texts: string[] = [];
  for (const path of paths) {
    texts.push(codeOf(path));
    for (const [, specifier] of texts[texts.length - 1].matchAll(IMPORT)) {
      const imported = resolve(dirname(path), specifier);
      if (!CORE.includes(relative(ROOT, imported).split(sep)[0])) paths.add(imported);
    }
  }
  return hashOf(texts);
}
