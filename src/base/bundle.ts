// Loading modules is most of a short run, so the build joins the everyday ones into a script, and stores it compiled.
// A user's module imports the library's own files and must meet the same classes, so then the bundle must not be used.
import { createRequire } from "node:module";
import type * as Fs from "node:fs";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import * as errors from "./errors.js";

const root = new URL("..", import.meta.url).href;
const require = createRequire(import.meta.url);
// Importing it would load its streams and promises too.
const { existsSync, readFileSync } = require("node:fs") as typeof Fs;

const [filename, cache] = ["bundle.cjs", "bundle.cache"].map((name) => fileURLToPath(root + name));
// Another version of V8 sets the stored form aside, and compiles the script.
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});

const host = {
  root,
  /** Shared with the modules that are loaded on demand, so that their errors are recognised. */
  errors,
  load: (name: string): Promise<unknown> => import(name),
  parts: {} as Record<string, () => Promise<unknown>>,
};
/** Few commands call these, so they are loaded at their first use. */
const SELDOM_USED = ["crypto", "node:crypto", "node:child_process"];
script.runInThisContext()(host, (name: string): unknown =>
  SELDOM_USED.includes(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name),
);

export const isBundled = (part: string): boolean => Object.hasOwn(host.parts, part);

/** The module with this path below src/, without its extension. */
export const fromBundle = <Module>(part: string): Promise<Module> => host.parts[part]() as Promise<Module>;

export const compiledBundle = (): Buffer => script.createCachedData();
