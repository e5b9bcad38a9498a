// The seal records the bundle's files and those that it was made from. Rows are stored under a hash of the separate
// files, so a bundle that differs from them must never run.
import type * as Crypto from "node:crypto";
import type * as Fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
// Importing it would load its streams and promises too.
const { readFileSync, statSync, writeFileSync } = require("node:fs") as typeof Fs;

export const SCRIPT = "bundle.cjs";
export const CACHE = "bundle.cache";
const SEAL = "bundle.seal";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

export const pathInBuild = (file: string): string => ROOT + file;

/** By each file's path below dist/. While a file keeps its stamp, it need not be read. */
type Seal = Record<string, { stamp?: string; hash: string }>;

/** Any write changes it, and so does a copy. Undefined if there is no such file. */
function stampOf(file: string): string | undefined {
  const stats = statSync(pathInBuild(file), { throwIfNoEntry: false });
  return stats && `${stats.size} ${stats.ctimeMs}`;
}

function hashOf(file: string): string {
  const { createHash } = require("node:crypto") as typeof Crypto;
  return createHash("sha1")
    .update(readFileSync(pathInBuild(file)))
    .digest("base64");
}

/** The last step of a build. */
export function writeSeal(sources: readonly string[]): void {
  const entries = [SCRIPT, CACHE, ...sources].map((file) => [file, { stamp: stampOf(file), hash: hashOf(file) }]);
  writeFileSync(pathInBuild(SEAL), JSON.stringify(Object.fromEntries(entries)));
}

/** The sealed files that are gone or differ. Undefined without a seal that can be read. */
export function changedSinceSeal(): string[] | undefined {
  try {
    const seal = JSON.parse(readFileSync(pathInBuild(SEAL), "utf8")) as Seal;
    return [...new Set([SCRIPT, CACHE, ...Object.keys(seal)])].filter((file) => {
      const stamp = stampOf(file);
      return stamp === undefined || (stamp !== seal[file].stamp && hashOf(file) !== seal[file].hash);
    });
  } catch {
    return undefined;
  }
}
