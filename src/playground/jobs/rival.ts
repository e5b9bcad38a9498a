import { createPolicy } from "../../policies/registry.js";
import type { Fault, Jobs, Result } from "../protocol.js";
import { caseOf } from "./case.js";
import { showRun } from "./shown-run.js";

export async function rival({ setup, policy }: Jobs["rival"]["input"]): Promise<Result | Fault> {
  return showRun(await caseOf(setup), createPolicy(policy));
}
