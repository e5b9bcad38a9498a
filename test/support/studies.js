import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { read } from "./helpers.js";

export const SMALL = {
  seed: "7",
  replicates: 6,
  processors: [4, 16],
  workloads: [{ graph: { type: "layered", tasks: [12, 20] } }],
};

/** A module that starts ready tasks one at a time, after running `before` in each plan. */
export function policySource(before = "") {
  return `import fs from "node:fs";
    const beside = (name) => new URL(name, import.meta.url);
    export default { async plan(instance) {
      ${before}
      const waiting = [];
      return { decide: ({ ready, free }) => (waiting.push(...ready), waiting.splice(0, free).map((task) => ({ task, processors: 1 }))) };
    } };`;
}

export function assertSameResults(a, b) {
  for (const name of ["runs.csv", "summary.csv"]) assert.ok(read(a, name) === read(b, name), `${name} differs in ${b}`);
}

export function journalFiles(dir) {
  const folder = join(dir, "journal");
  try {
    return existsSync(folder)
      ? readdirSync(folder, { recursive: true })
          .filter((name) => name.endsWith(".log"))
          .map((name) => join(folder, name))
      : [];
  } catch {
    // A finishing run has just removed it.
    return [];
  }
}

export function journalBytes(dir) {
  return journalFiles(dir).reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
}
