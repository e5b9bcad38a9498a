import * as advising from "../../advice/advise.js";
import type { Advice } from "../../advice/answer.js";
import { LIMIT_KEYS, withMachineLimits, type MachineLimits } from "../machine-limits.js";
import { optionsOf } from "../options.js";
import { FILE_KEYS } from "./read.js";

/** The options of advise(): the measurements, and the machine. */
export interface AdviceOptions extends advising.AdviceOptions, MachineLimits {}

const KEYS = [...FILE_KEYS, "processors", ...LIMIT_KEYS, "memory", "resources", "for", "maxThreads", "onWarning"];

/** How many threads each rule of the pipeline in the file or folder `graph` should get: what `allot advise --json` prints. */
export async function advise(graph: string, options: AdviceOptions): Promise<Advice> {
  return advising.advise(graph, withMachineLimits(optionsOf("advise", options, KEYS)));
}
