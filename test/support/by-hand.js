// Small studies whose figures can be worked by hand.
import { join } from "node:path";
import { runStudy } from "#dist/index";
import { scratch } from "./helpers.js";

/**
 * On two processors, min-area gives each task one and min-time both.
 *
 * | File | Bound | min-area | min-time |
 * | pair | 4     | 4        | 6        |
 * | one  | 2.5   | 4        | 2.5      |
 */
export const FILES = {
  "pair.json": { processors: 2, tasks: ["a", "b"].map((id) => ({ id, times: [4, 3] })) },
  "one.json": { processors: 2, tasks: [{ id: "a", times: [4, 2.5] }] },
};

export const BY_HAND = {
  processors: 2,
  policies: ["min-area", "min-time"],
  workloads: ["pair", "one"].map((name) => ({ name, file: `${name}.json` })),
};

/** Runs a scenario beside FILES and `files`. Returns the study's folder, which is `out` in theirs. */
export async function studyFolder(scenario, files = {}) {
  const baseDir = scratch({ ...FILES, ...files });
  const out = join(baseDir, "out");
  await runStudy(scenario, { out, baseDir, jobs: 1, onWarning() {} });
  return out;
}
