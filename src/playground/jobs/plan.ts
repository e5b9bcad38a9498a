// The plan that `allot run` makes of a setup's scenario, made without a disk.
import type { Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { TaskSources } from "../../scenario/instances.js";
import { planStudy, type Plan } from "../../scenario/plan.js";
import { parseScenario } from "../../scenario/scenario.js";
import { describeFile, type ReadWorkload } from "../../scenario/workload-facts.js";
import { sweepWorkload } from "../../scenario/workload-spec.js";
import { parseGraph, sizeOf } from "../../workloads/graphs.js";
import { scenarioOf, type Setup } from "../setup.js";
import { checkSetup } from "./check-setup.js";
import { loadFormulasFor } from "./packages.js";
import { readTasks } from "./read.js";

export interface PlannedSetup {
  /** It has one setting, and the user's policy is its first. */
  readonly plan: Plan;
  readonly sources: TaskSources;
  /** Of each instance. */
  readonly tasks: number;
}

/** `ownName` is what the user's policy is called. No instance depends on it. */
export async function planSetup(setup: Setup, ownName: string, warn: Warn): Promise<PlannedSetup> {
  checkSetup(setup);
  if (!setup.file) await loadFormulasFor(setup.law);
  const scenario = parseScenario(scenarioOf(setup));
  const [spec] = scenario.workloads;
  const settings = sweepWorkload(spec, "").map(({ source }) => source);
  if (settings.length > 1) fail("law", "give each parameter one value, and not a list");

  const workflow = setup.file && (await readTasks(setup.file, warn));
  const workload: ReadWorkload =
    workflow && "file" in spec
      ? describeFile(spec, { workflow, stated: workflow }, settings, scenario, warn)
      : { spec, dependency: {}, uses: [] };
  const [own, ...rivals] = scenario.policies;
  const policies = [{ ...own, name: ownName }, ...rivals];
  const plan = planStudy({
    scenario: { ...scenario, policies },
    inputs: {},
    contents: [workload.content ?? null],
    // Hashes of code only tell whether stored rows still hold, and the page stores none.
    behaviour: { core: "", policies: policies.map(() => ({})), workloads: [workload.dependency] },
  });
  const sources: TaskSources = {
    file: () => workflow!,
    generate: () => fail("graph", "this page has only the built-in generators"),
  };
  const tasks = workflow ? workflow.ids.length : sizeOf(parseGraph(setup.graph, "graph")).tasks;
  return { plan, sources, tasks };
}
