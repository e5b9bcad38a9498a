// Runs the setup's study in this one thread, and gives the runs.csv that `allot run` would write.
import { InputError, plural, quote } from "../../base/errors.js";
import type { Observer } from "../../engine/observer.js";
import { withoutNul } from "../../formats/text/csv-output.js";
import { createPolicy } from "../../policies/registry.js";
import { UNNAMED } from "../../policies/user-policy.js";
import { checkPlan } from "../../scenario/check-plan.js";
import { groupByDraw, InstanceMaker } from "../../scenario/instances.js";
import { countRuns, instanceId, unitAt, type Unit } from "../../scenario/plan.js";
import type { Policy } from "../../scheduling/policy.js";
import type { PolicyError } from "../../scheduling/run.js";
import { runsCsv, type WholeRecord } from "../../store/units-in-order.js";
import { NONE } from "../../study/batch.js";
import { UnitRunner, type UnitHooks } from "../../study/unit-runner.js";
import { faultOf } from "../policy/fault.js";
import { loadOwnPolicy } from "../policy/load.js";
import { UNWATCHED, type Watch } from "../policy/watch.js";
import type { Fault, Jobs, Progress } from "../protocol.js";
import { planSetup, type PlannedSetup } from "./plan.js";

/** The place of the user's policy in the scenario. */
const OWN = 0;

export async function study(
  { setup, code }: Jobs["study"]["input"],
  onProgress: Progress = () => {},
  watch: Watch = UNWATCHED,
): Promise<Jobs["study"]["output"]> {
  // A bad setup is refused before any of the user's code runs.
  await planSetup(setup, UNNAMED, () => {});
  let own: Policy;
  watch.enter({ tasks: 0, place: "before plan() was called" });
  try {
    own = await loadOwnPolicy(code);
  } catch (error) {
    return faultOf(error);
  } finally {
    watch.leave();
  }
  const name = withoutNul(own.name);
  if (setup.rivals.includes(name)) {
    throw new InputError(`your policy is called ${quote(name)}, and so is a rival; give yours another name`);
  }

  const warnings = new Map<string, string>();
  const warn = (topic: string, message = topic): void => {
    if (!warnings.has(topic)) warnings.set(topic, message);
  };
  const planned = await planSetup(setup, name, warn);
  const { plan, sources, workload } = planned;
  await checkPlan(plan, new InstanceMaker(plan, sources), [workload], warn);
  const records = await runUnits(planned, own, { onProgress, watch, warn });
  if (!Array.isArray(records)) return records;
  return { policy: name, csv: runsCsv(plan, records), warnings: [...warnings.values()] };
}

interface Listeners {
  readonly onProgress: Progress;
  readonly watch: Watch;
  readonly warn: UnitHooks["warn"];
}

/** It ends at the first failure of the user's policy, since the rest of the rows would be of no use. */
async function runUnits(
  { plan, sources, tasks }: PlannedSetup,
  own: Policy,
  { onProgress, watch, warn }: Listeners,
): Promise<WholeRecord[] | Fault> {
  const specs = plan.scenario.policies;
  const runner = new UnitRunner(plan, {
    sources,
    loadPolicy: async (index) => (index === OWN ? own : createPolicy(specs[index].name!)),
    loadMetrics: async () => [],
    // The page shows the progress itself.
    warnNow: () => {},
  });
  // A slow policy that keeps reaching new events is no endless loop.
  const heartbeat: Observer = { onEvent: () => watch.beat(), onDecision() {}, onMalformed() {}, onCarriedOut() {} };
  const total = countRuns(plan);
  const records: WholeRecord[] = [];
  let done = 0;
  onProgress(done, total);
  for (const index of groupByDraw(plan, [...Array(plan.units).keys()])) {
    const unit = unitAt(plan, index);
    const place = placeOf(unit);
    const doneAfter = done + specs.length;
    let failure: PolicyError | undefined;
    const { facts, runs } = await runner.run(unit, [...specs.keys()], {
      faults: {},
      warn,
      observerOf: (policy) => (policy === OWN ? heartbeat : undefined),
      onPolicy(policy) {
        if (policy === OWN) watch.enter({ tasks, place: `on ${place}` });
        if (policy !== NONE) return;
        watch.leave();
        onProgress(++done, total);
      },
      onFailure(policy, error) {
        if (policy === OWN) failure = error;
        else warn(`failure of ${policy}`, `On ${place}, ${error.message}`);
      },
    });
    if (failure) {
      const fault = faultOf(failure);
      return { ...fault, message: `In the study, on ${place}: ${fault.message}` };
    }
    records[index] = { facts, runs: runs.map((run) => run!) };
    // No policy is called where a task does not fit the machine.
    if (done < doneAfter) onProgress(doneAfter, total);
    done = doneAfter;
  }
  return records;
}

function placeOf({ setting, replicate, processors }: Unit): string {
  return `instance ${instanceId(setting, replicate)} with ${plural(processors, "processor")}`;
}
