import { statSync } from "node:fs";
import { dirname, parse } from "node:path";
import { readJsonFile } from "../formats/read-file.js";
import { onFile } from "../system/files.js";
import { prepareScenario, type Located, type PrepareOptions, type Study } from "../scenario/prepare.js";
import { DEFAULT_SCENARIO } from "../scenario/scenario.js";
import { baseDirOf, currentManifest } from "../store/manifest.js";

/** `source` is a scenario, its file, the folder of a study to go on with, or nothing for the default study. */
export function prepareStudy(source: string | object | undefined, options: PrepareOptions): Promise<Study> {
  return prepareScenario(locate(source, options), options);
}

function locate(source: string | object | undefined, { baseDir: given, warn }: PrepareOptions): Located {
  const baseDir = given ?? ".";
  if (source === undefined) return { json: DEFAULT_SCENARIO, label: "the default scenario", baseDir, out: "results" };
  if (typeof source !== "string") return { json: source, label: "scenario", baseDir };
  if (!onFile(source, () => statSync(source)).isDirectory()) {
    return {
      json: readJsonFile(source, warn),
      label: source,
      file: source,
      baseDir: dirname(source),
      name: parse(source).name,
    };
  }
  const manifest = currentManifest(source);
  return { json: manifest.scenario, label: source, baseDir: baseDirOf(source, manifest, given), out: source };
}
