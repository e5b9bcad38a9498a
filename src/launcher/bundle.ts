// Loading modules is most of a short run, so the build joins the everyday ones into a script, and stores it compiled.
// A user's module that imports the library must meet the same classes, so then the bundle must not be used.
import { createRequire } from "node:module";
import type * as Fs from "node:fs";
import { Script } from "node:vm";
import { CACHE, changedSinceSeal, pathInBuild, SCRIPT } from "./bundle-seal.js";
import * as errors from "../base/errors.js";

const require = createRequire(import.meta.url);
// Importing it would load its streams and promises too.
const { readFileSync } = require("node:fs") as typeof Fs;

/** Few commands call these, so they are loaded at their first use. */
const SELDOM_USED = ["crypto", "node:crypto", "node:child_process"];

export interface Bundle {
  /** A part is a module's path below src/, without its extension. */
  has(part: string): boolean;
  load<Module>(part: string): Promise<Module>;
  compiled(): Buffer;
}

/** Undefined if the bundle is missing, damaged, or not made from the separate files as they are now. */
export function openBundle(): Bundle | undefined {
  const changed = changedSinceSeal();
  if (!changed || changed.some((file) => file !== CACHE)) return undefined;
  // V8 trusts its stored form blindly, so a damaged one is set aside. One of another version it sets aside by itself.
  return runBundle(changed.includes(CACHE) ? undefined : readFileSync(pathInBuild(CACHE)));
}

/** Without any check, for the build. */
export function runBundle(cachedData?: Buffer): Bundle {
  const filename = pathInBuild(SCRIPT);
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  const host = {
    root: new URL("..", import.meta.url).href,
    /** Shared with the modules that are loaded on demand, so that their errors are recognised. */
    errors,
    load: (name: string): Promise<unknown> => import(name),
    parts: {} as Record<string, () => Promise<unknown>>,
  };
  script.runInThisContext()(host, (name: string): unknown =>
    SELDOM_USED.includes(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name),
  );
  return {
    has: (part) => Object.hasOwn(host.parts, part),
    load: <Module>(part: string) => host.parts[part]() as Promise<Module>,
    compiled: () => script.createCachedData(),
  };
}
