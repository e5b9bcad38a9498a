// One policy's run on the case that the page shows.
import { viewedSchedule } from "../../report/viewer/content.js";
import type { Policy } from "../../scheduling/policy.js";
import { statusOf } from "../../study/case-runner.js";
import type { Step } from "../pictures.js";
import { faultOf } from "../policy/fault.js";
import { explainRefusal } from "../policy/refusal.js";
import type { Fault, Result } from "../protocol.js";
import { recordSteps } from "../steps.js";
import type { ShownCase } from "./case.js";

/** `onAsk` is as for recordSteps(). */
export async function showRun(
  { runner }: ShownCase,
  policy: Policy,
  onAsk?: (steps: readonly Step[]) => void,
): Promise<Result | Fault> {
  const { observer, steps } = recordSteps(onAsk);
  try {
    const run = await runner.run(policy, { observer });
    const { makespan, ratio, guarantee, utilization } = run;
    const schedule = viewedSchedule(run.instance, { policy: policy.name, schedule: run.schedule });
    return { policy: policy.name, status: statusOf(run), makespan, ratio, guarantee, utilization, schedule, steps };
  } catch (error) {
    const fault = faultOf(error);
    // A broken guarantee, for one, is the fault of no event.
    if (steps.at(-1)?.isCarriedOut !== false) return fault;
    const isRefusal = fault.kind === "illegal";
    const message = isRefusal ? explainRefusal(fault.message, steps, runner.lp.instance) : fault.message;
    return { ...fault, message, steps };
  }
}
