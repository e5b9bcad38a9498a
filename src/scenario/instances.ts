import { within, withinAsync, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { NoRoom } from "../model/allowed-sizes.js";
import { Instance, type TaskSet } from "../model/instance.js";
import { remarkOnResources } from "../model/json/stated-limits.js";
import { machineOf, type Workflow } from "../model/workflow.js";
import { realInstance } from "../workloads/real.js";
import { streamSeed } from "../workloads/seeds.js";
import { drawTasks, generateWorkflow } from "../workloads/tasks.js";
import { instanceId, unitAt, type Plan, type Setting, type Unit } from "./plan.js";
import type { FileWorkload, ModuleGraph, Source } from "./workload-spec.js";

/** The tasks that a scenario names but does not hold. Whoever runs it supplies them. */
export interface TaskSources {
  /** `index` is the workload's place in the scenario. */
  file(spec: FileWorkload, index: number): Workflow;
  generate(generator: ModuleGraph, seed: string): Promise<Workflow>;
}

/** Without noise or failures to draw, the two are one object. */
export interface Instances {
  readonly estimated: Instance;
  /** The σ between the two. */
  readonly noise: number;
  readonly real: Instance;
  /** Of all that was drawn. */
  readonly seed: string;
}

/** One replicate of a workload, apart from any noise and machine. */
interface Draw {
  readonly source: Source;
  readonly replicate: number;
  readonly seed: string;
  readonly workflow: Workflow;
  readonly tasks: TaskSet;
}

/** The same units, with those that share a draw in a row. An InstanceMaker then draws each once. */
export function groupByDraw(plan: Plan, units: readonly number[]): number[] {
  const firstUnits = new Map<Source, number>();
  for (const { source, firstUnit } of plan.settings) if (!firstUnits.has(source)) firstUnits.set(source, firstUnit);
  const ranks = new Uint32Array(plan.units);
  for (const unit of units) {
    const { setting, replicate } = unitAt(plan, unit);
    ranks[unit] = firstUnits.get(setting.source)! + replicate - 1;
  }
  return units.toSorted((a, b) => ranks[a] - ranks[b]);
}

/** Builds the instances of a plan. It keeps the last draw, which the next unit mostly shares. */
export class InstanceMaker {
  private lastDraw: Draw | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly sources: TaskSources,
  ) {}

  async make(unit: Unit): Promise<Instances> {
    const made = await this.tryMake(unit);
    return "real" in made ? made : fail(`instance ${instanceId(unit.setting, unit.replicate)}`, made.reason);
  }

  /** Gives the tasks and the reason where one of them does not fit the machine. */
  async tryMake({ setting, processors, replicate }: Unit): Promise<Instances | { tasks: TaskSet; reason: string }> {
    const { noise } = setting;
    const { seed, workflow, tasks } = await this.draw(setting, replicate);
    const machine = machineOf(workflow, setting.machine);
    return within(`instance ${instanceId(setting, replicate)}`, () => {
      try {
        const estimated = Instance.on(tasks, processors, machine);
        return { estimated, noise, real: realInstance(estimated, noise, seed), seed };
      } catch (error) {
        if (error instanceof NoRoom) return { tasks, reason: error.message };
        throw error;
      }
    });
  }

  /** Compares the names that the tasks of the first replicate use with those of the machine. */
  async remarkOnResources(setting: Setting, warn: Warn, remedyFor?: (name: string) => string): Promise<void> {
    const { workflow, tasks } = await this.draw(setting, 1);
    remarkOnResources(tasks.limits, machineOf(workflow, setting.machine), warn, remedyFor);
  }

  private async draw(setting: Setting, replicate: number): Promise<Draw> {
    const { source, stream } = setting;
    if (this.lastDraw?.source === source && this.lastDraw.replicate === replicate) return this.lastDraw;
    // Two large graphs need not be held at once.
    this.lastDraw = undefined;
    const seed = streamSeed(this.plan.scenario.seed, stream, replicate);
    const place = `instance ${instanceId(setting, replicate)}`;
    let workflow: Workflow;
    if ("file" in source) workflow = this.sources.file(source.file, setting.index);
    else if ("graph" in source) workflow = generateWorkflow(source.graph, seed);
    else workflow = await withinAsync(place, () => this.sources.generate(source.generator, seed));
    const tasks = within(place, () => drawTasks(workflow, source, seed));
    this.lastDraw = { source, replicate, seed, workflow, tasks };
    return this.lastDraw;
  }
}
