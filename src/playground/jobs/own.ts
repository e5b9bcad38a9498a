import type { Policy } from "../../scheduling/policy.js";
import { faultOf } from "../policy/fault.js";
import { loadOwnPolicy } from "../policy/load.js";
import { UNWATCHED } from "../policy/watch.js";
import type { Fault, Jobs, Progress, Result } from "../protocol.js";
import { caseOf } from "./case.js";
import { showRun } from "./shown-run.js";

export async function own(
  { setup, code }: Jobs["own"]["input"],
  _onProgress?: Progress,
  watch = UNWATCHED,
): Promise<Result | Fault> {
  const shown = await caseOf(setup);
  watch.enter({ tasks: 0 });
  let policy: Policy;
  try {
    policy = await loadOwnPolicy(code, (remark) => watch.log(remark));
  } catch (error) {
    return faultOf(error);
  }
  watch.enter({ tasks: shown.real.size, place: "in plan()" });
  return showRun(shown, policy, (steps) => watch.onAsk(steps));
}
