// What shows only once a study has been planned: faults in its instances, and what is odd in its design.
import { createProgram } from "../allotment/program.js";
import { checkSolverSize } from "../allotment/solve.js";
import { largest } from "../base/arrays.js";
import { listed, plural, quote, type Warn } from "../base/errors.js";
import type { Parameters } from "../workloads/sweep.js";
import { usesLaw } from "../workloads/tasks.js";
import type { InstanceMaker } from "./instances.js";
import { axesOf, type Plan } from "./plan.js";
import { isRandom } from "./policy-spec.js";
import type { ReadWorkload } from "./workload-facts.js";

export async function checkPlan(
  plan: Plan,
  maker: InstanceMaker,
  read: readonly ReadWorkload[],
  warn: Warn,
): Promise<void> {
  await tryRiskySettings(plan, maker);
  await remarkOnNames(plan, maker, read, warn);
  remarkOnCopies(plan, warn);
  remarkOnValuesNotRun(plan, warn);
}

/** Says where the scenario asks for replicates that would be copies. */
function remarkOnCopies({ settings, scenario: { policies, replicates } }: Plan, warn: Warn): void {
  const fixed = settings.filter(({ fixedSeed }) => fixedSeed).length;
  if (fixed === 0 || replicates === 1 || policies.every(isRandom)) return;
  const where = policies.some(isRandom) ? " under a policy that does not draw" : "";
  const isSwept = settings.some(({ isDrawn, fixedSeed }) => !isDrawn && !fixedSeed);
  const which = isSwept ? " without noise or drawn failures" : "";
  warn(
    `nothing is drawn at random in ${plural(fixed, "file setting")}${which}, so each runs once${where}, not ${replicates} times`,
  );
}

/** A value may belong only to cells that are off the point already, as `law.s` does if the point's law is a power law. */
function remarkOnValuesNotRun(plan: Plan, warn: Warn): void {
  const { around } = plan.scenario;
  if (!around) return;
  const axes = axesOf(plan);
  const cells = plan.settings.flatMap(({ parameters, processors }) =>
    processors.map((size): Parameters => ({ ...parameters, processors: size })),
  );
  for (const axis of Object.keys(around)) {
    const run = new Set(cells.map((cell) => cell[axis]));
    const missed = [...axes.get(axis)!].filter((value) => !run.has(value));
    if (missed.length === 0) continue;
    warn(
      `around: no row has ${axis} = ${listed(missed.map(String))}; such cells also leave the point in another axis, or do not use that value`,
    );
  }
}

/** Once for each workload, unless its sweeps or the machine's change the names of the resources. */
async function remarkOnNames(
  plan: Plan,
  maker: InstanceMaker,
  read: readonly ReadWorkload[],
  warn: Warn,
): Promise<void> {
  const seen = new Set<string>();
  for (const setting of plan.settings) {
    const { source, machine, index, workload } = setting;
    const parts = [machine, source, ...Object.values(source.kinds ?? {})];
    const names = parts.map(({ resources = {} }) => Object.keys(resources));
    const key = JSON.stringify([index, names]);
    if (seen.has(key) || (names.flat().length === 0 && !read[index].namesResources)) continue;
    seen.add(key);
    await maker.remarkOnResources(setting, (message) => warn(`workload ${quote(workload)}: ${message}`));
  }
}

/** A bad law or generator, too high a rate, or an LP too large for its solver, shows only once an instance is built. */
export async function tryRiskySettings(plan: Plan, maker: InstanceMaker): Promise<void> {
  const { solver } = plan.scenario;
  for (const setting of plan.settings) {
    const { source } = setting;
    const hasRiskyLaw = usesLaw(source, "formula") || usesLaw(source, "overhead");
    if (solver === "flow" && !hasRiskyLaw && !("generator" in source) && !setting.canFail) continue;
    const made = await maker.tryMake({ setting, processors: largest(setting.processors), replicate: 1 });
    if ("real" in made) checkSolverSize(solver, createProgram(made.real));
  }
}
