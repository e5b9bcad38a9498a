import { processWarning } from "../../base/warning.js";
import { makeOutputs, planOutputs } from "../../report/outputs/scenario.js";
import { MACHINE_AXES } from "../../scenario/machine-axes.js";
import { prepareStudy } from "../../study/locate.js";
import type * as request from "../../study/request.js";
import { runPrepared, type StudyResult } from "../../study/run-study.js";
import { LIMIT_KEYS, withMachineLimits, type MachineLimits } from "../machine-limits.js";
import { optionsOf } from "../options.js";
import type { Checked } from "../types/checked.js";
import type { Scenario } from "./types/scenario.js";

/** The options of runStudy(). What they say of the machine and the solver overrides the scenario. */
export interface StudyOptions extends request.StudyOptions, MachineLimits {
  /** Is told of each of the scenario's `outputs` that is written, and of each figure's caption. */
  readonly onOutput?: (message: string) => void;
}

const RUNNING_KEYS = ["out", "jobs", "update", "upgrade", "force", "rerun", "baseDir"];
const OVERRIDING_KEYS = [...LIMIT_KEYS, ...MACHINE_AXES, "knowledge", "solver", "gap"];
const KEYS = [...RUNNING_KEYS, ...OVERRIDING_KEYS, "onProgress", "onOutput", "onWarning"];

/**
 * Runs a study into a folder, and makes its scenario's `outputs`, as `allot run` does. `scenario` is an object, the path
 * of a scenario, or the folder of a study to go on with. A policy that fails is counted in the result, and not thrown.
 */
export async function runStudy<const Given>(
  scenario?: Checked<Given, Scenario | string>,
  options?: StudyOptions,
): Promise<StudyResult> {
  const known = withMachineLimits(optionsOf("runStudy", options, KEYS));
  const warn = known.onWarning ?? processWarning;
  const source = scenario as string | object | undefined;
  const study = await prepareStudy(source, { baseDir: known.baseDir, overrides: known, warn });
  const outputs = await planOutputs(study);
  const result = await runPrepared(study, known);
  await makeOutputs(study, outputs, result.out, { tell: known.onOutput ?? (() => {}), warn });
  return result;
}
