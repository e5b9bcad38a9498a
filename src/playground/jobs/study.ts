// The setup's study, in two parts. The user's code could change whatever runs beside it, so it runs alone. The rivals,
// the bounds and the text of runs.csv then come from a worker that has run none of it.
import { InputError, plural, quote } from "../../base/errors.js";
import { isBelow, isSame, SOLVER_ROUNDING } from "../../base/tolerance.js";
import type { Observer } from "../../engine/observer.js";
import { withoutNul } from "../../formats/text/csv-output.js";
import { createPolicy } from "../../policies/registry.js";
import { UNNAMED } from "../../policies/user-policy.js";
import { tryRiskySettings } from "../../scenario/check-plan.js";
import { groupByDraw, InstanceMaker } from "../../scenario/instances.js";
import { countRuns, unitAt, type Plan, type Unit } from "../../scenario/plan.js";
import type { Policy } from "../../scheduling/policy.js";
import type { PolicyError } from "../../scheduling/run.js";
import type { CaseRecord, RunRecord } from "../../store/records.js";
import { runsCsv, type WholeRecord } from "../../store/units-in-order.js";
import { NONE } from "../../study/batch.js";
import { UnitRunner, type Host } from "../../study/unit-runner.js";
import { faultOf } from "../policy/fault.js";
import { loadOwnPolicy } from "../policy/load.js";
import { FAILS_ONLY_LATER, KEEPS_STATE } from "../policy/repeat.js";
import { UNWATCHED, type Watch } from "../policy/watch.js";
import { isFault, type Fault, type Jobs, type Progress, type StudyRows } from "../protocol.js";
import { MOST, type Setup } from "../setup.js";
import { planSetup, type PlannedSetup } from "./plan.js";

export interface OwnRuns {
  /** The name of the user's policy. */
  readonly policy: string;
  /** By unit. */
  readonly runs: readonly RunRecord[];
  readonly warnings: readonly string[];
}

/** The place of the user's policy in the scenario. */
const OWN = 0;

/** Keeps the first warning on each topic. */
class Warnings {
  private readonly byTopic = new Map<string, string>();

  readonly warn = (topic: string, message = topic): void => {
    if (!this.byTopic.has(topic)) this.byTopic.set(topic, message);
  };

  get all(): string[] {
    return [...this.byTopic.values()];
  }
}

/** The first part. It ends at the first failure, since the rest of the rows would be of no use. */
export async function ownRuns(
  { setup, code }: Jobs["study"]["input"],
  onProgress: Progress = () => {},
  watch: Watch = UNWATCHED,
): Promise<OwnRuns | Fault> {
  // A bad setup is refused before any of the user's code runs.
  const unnamed = await planSetup(setup, UNNAMED, () => {});
  await tryRiskySettings(unnamed.plan, new InstanceMaker(unnamed.plan, unnamed.sources));
  const own = await load(code, watch);
  if (isFault(own)) return own;
  const name = withoutNul(own.name);
  if (setup.rivals.includes(name)) {
    throw new InputError(`your policy is called ${quote(name)}, and so is a rival; give yours another name`);
  }

  const planned = await planSetup(setup, name, () => {});
  const { plan } = planned;
  const run = runsOf(own, planned, watch);
  const runAfresh = async (unit: Unit): Promise<RunRecord | Fault> => {
    const fresh = await load(code, watch);
    return isFault(fresh) ? fresh : runsOf(fresh, planned, watch)(unit);
  };
  const order = inRunningOrder(plan);
  const runs: RunRecord[] = [];
  onProgress(0, countRuns(plan));
  for (const [before, index] of order.entries()) {
    const unit = unitAt(plan, index);
    const outcome = await run(unit);
    if (isFault(outcome)) {
      const hint = isFault(await runAfresh(unit)) ? wayToSee(unit, setup) : FAILS_ONLY_LATER;
      return { ...outcome, message: `In the study, ${placeOf(unit)}: ${outcome.message} ${hint}`.trim() };
    }
    runs[index] = outcome;
    onProgress(before + 1, countRuns(plan));
  }

  // These two are the run that the page shows, and the one that has the most runs before it.
  const shown = order.find((index) => unitAt(plan, index).processors === setup.processors)!;
  for (const index of new Set([shown, order.at(-1)!])) {
    const unit = unitAt(plan, index);
    if (isSameRun(await runAfresh(unit), runs[index])) continue;
    const finding = `${placeOf(unit)}, your policy gives another schedule when it runs alone`;
    return { policy: name, runs, warnings: [`${finding}, so allot run may give other rows. ${KEEPS_STATE}`] };
  }
  return { policy: name, runs, warnings: [] };
}

/** Runs the user's policy on one unit after another. */
function runsOf(own: Policy, planned: PlannedSetup, watch: Watch): (unit: Unit) => Promise<RunRecord | Fault> {
  const runner = runnerOf(planned, async () => own);
  // A slow policy that keeps reaching new events is no endless loop.
  const heartbeat: Observer = { onEvent: () => watch.beat(), onDecision() {}, onMalformed() {}, onCarriedOut() {} };
  return async (unit) => {
    const stretch = { tasks: planned.tasks, place: placeOf(unit) };
    let failure: PolicyError | undefined;
    const { runs } = await runner.run(unit, [OWN], {
      faults: {},
      // The second part warns of the instances, and the verdict's notes of a policy that draws.
      warn: () => {},
      observerOf: () => heartbeat,
      onPolicy: (policy) => (policy === NONE ? watch.leave() : watch.enter(stretch)),
      onFailure: (_, error) => (failure = error),
    });
    return failure ? faultOf(failure) : runs[OWN]!;
  };
}

function isSameRun(again: RunRecord | Fault, { makespan, work }: RunRecord): boolean {
  return !isFault(again) && again.makespan === makespan && again.work === work;
}

/** The second part. It gives the runs.csv that `allot run` would write. */
export async function allRows(
  { setup, own }: { readonly setup: Setup; readonly own: OwnRuns },
  onProgress: Progress = () => {},
): Promise<StudyRows> {
  const warnings = new Warnings();
  const planned = await planSetup(setup, own.policy, warnings.warn);
  const { plan } = planned;
  const specs = plan.scenario.policies;
  const rivals = [...specs.keys()].filter((policy) => policy !== OWN);
  const runner = runnerOf(planned, async (policy) => createPolicy(specs[policy].name!));
  const records: WholeRecord[] = [];
  let done = plan.units;
  for (const index of inRunningOrder(plan)) {
    const unit = unitAt(plan, index);
    const doneAfter = done + rivals.length;
    const { facts, runs } = await runner.run(unit, rivals, {
      faults: {},
      warn: warnings.warn,
      onPolicy(policy) {
        if (policy === NONE) onProgress(++done, countRuns(plan));
      },
      onFailure: (policy, error) => warnings.warn(`failure of ${policy}`, `${placeOf(unit)}, ${error.message}`),
    });
    if (!fitsBound(own.runs[index], facts)) {
      throw new InputError(
        `${placeOf(unit)}, your policy's row does not fit the bound; does it change built-in objects?`,
      );
    }
    records[index] = { facts, runs: [own.runs[index], ...rivals.map((policy) => runs[policy]!)] };
    // No policy is called where a task does not fit the machine.
    if (done < doneAfter) onProgress(doneAfter, countRuns(plan));
    done = doneAfter;
  }
  return { policy: own.policy, csv: runsCsv(plan, records), warnings: [...own.warnings, ...warnings.all] };
}

async function load(code: string, watch: Watch): Promise<Policy | Fault> {
  watch.enter({ tasks: 0, place: "before plan() was called" });
  try {
    return await loadOwnPolicy(code);
  } catch (error) {
    return faultOf(error);
  } finally {
    watch.leave();
  }
}

function runnerOf({ plan, sources }: PlannedSetup, loadPolicy: Host["loadPolicy"]): UnitRunner {
  // The page shows the progress itself, so it needs no word of a slow run.
  return new UnitRunner(plan, { sources, loadPolicy, loadMetrics: async () => [], warnNow: () => {} });
}

function inRunningOrder(plan: Plan): number[] {
  return groupByDraw(plan, [...Array(plan.units).keys()]);
}

/** The run was measured beside the user's code, and the bound far from it. */
function fitsBound(run: RunRecord | undefined, { bound }: CaseRecord): boolean {
  if (!run) return false;
  const { makespan, ratio } = run;
  if (makespan === null) return ratio === null;
  if (ratio === null || bound === null || isBelow(makespan, bound, SOLVER_ROUNDING)) return false;
  return isSame(ratio * bound, makespan, SOLVER_ROUNDING);
}

function placeOf({ replicate, processors }: Unit): string {
  return `on replicate ${replicate} with ${plural(processors, "processor")}`;
}

/** The page can show only the first replicate. */
function wayToSee({ replicate, processors }: Unit, shown: Setup): string {
  const canShow = replicate === 1 && processors !== shown.processors && processors <= MOST.processors;
  return canShow ? `Set Processors to ${processors} to see that run.` : "";
}
