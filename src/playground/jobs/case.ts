// The case that the page shows: the first replicate of the setup's study, on the chosen processors.
import { sum } from "../../base/arrays.js";
import { InputError, plural } from "../../base/errors.js";
import { processorsNeeded } from "../../model/allowed-sizes.js";
import { UNNAMED } from "../../policies/user-policy.js";
import { InstanceMaker, type Instances } from "../../scenario/instances.js";
import { instanceId } from "../../scenario/plan.js";
import { CaseRunner } from "../../study/case-runner.js";
import { MOST, type Setup } from "../setup.js";
import { checkMost, checkSetup } from "./check-setup.js";
import { planSetup } from "./plan.js";

export interface ShownCase extends Instances {
  /** Its name in runs.csv. */
  readonly name: string;
  /** It has the bound, and runs a policy as the study's row does. */
  readonly runner: CaseRunner;
  readonly warnings: readonly string[];
}

/** Each is a box in every schedule, and an event of every run. */
const MOST_FAILURES = 10 * MOST.tasks;

let last: { key: string; shown: Promise<ShownCase> } | undefined;

/** Throws an InputError in plain words. The last case is kept, with its LPs. */
export async function caseOf(setup: Setup): Promise<ShownCase> {
  checkSetup(setup);
  const alone = { ...setup, rivals: [], replicates: 1 };
  const key = JSON.stringify(alone);
  if (last?.key !== key) last = { key, shown: makeCase(alone) };
  return last.shown;
}

async function makeCase(setup: Setup): Promise<ShownCase> {
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const { plan, sources } = await planSetup(setup, UNNAMED, warn);
  const [setting] = plan.settings;
  const unit = { setting, processors: setup.processors, replicate: 1 };
  const maker = new InstanceMaker(plan, sources);
  const made = await maker.tryMake(unit);
  if (!("real" in made)) {
    const needed = processorsNeeded(made.tasks.limits?.sizes);
    const remedy = needed > setup.processors ? `; ${plural(needed, "processor")} have room for every task` : "";
    throw new InputError(made.reason + remedy);
  }
  checkMost(sum(made.real.failures ?? []), MOST_FAILURES, "failed attempts");
  await maker.remarkOnResources(setting, warn, () => `give one in the file's "resources"`);
  const runner = await CaseRunner.open(plan.scenario, unit, made, (_, message) => warn(message));
  return { ...made, name: instanceId(setting, 1), runner, warnings };
}
