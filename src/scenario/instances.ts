import { relative, resolve, sep } from "node:path";
import { largest } from "../base/arrays.js";
import { InputError, within, withinAsync, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { readWorkflow, type ReadFile } from "../formats/read.js";
import { hashFile } from "../system/files.js";
import { Instance, type TaskSet } from "../model/instance.js";
import { remarkOnResources } from "../model/json/stated-limits.js";
import { hashTasks } from "../model/task-hash.js";
import { NoRoom } from "../model/allowed-sizes.js";
import { completeTasks, machineOf, type Workflow } from "../model/workflow.js";
import { realInstance } from "../workloads/real.js";
import { streamSeed } from "../workloads/seeds.js";
import { drawTasks, generateWorkflow } from "../workloads/tasks.js";
import { signature } from "./behaviour.js";
import { generateWithModule } from "./generator-module.js";
import { instanceId, unitAt, type Plan, type Setting, type Unit } from "./plan.js";
import { OWN, type Scenario } from "./scenario.js";
import type { FileWorkload, Source } from "./workload-spec.js";

/** By their paths from the scenario. */
export function filesOf(spec: FileWorkload, read: ReadFile, baseDir: string): string[] {
  // A file that the scenario names by itself keeps that spelling.
  const spellings = new Map([spec.scaling ?? []].flat().map((source) => [resolve(baseDir, source), source]));
  const measured = (read.scaling?.files ?? []).map(
    ({ file: { path } }) => spellings.get(resolve(path)) ?? relative(baseDir, path).replaceAll(sep, "/"),
  );
  return [spec.file, ...(spec.edges === undefined ? [] : [spec.edges]), ...measured];
}

/** `content` leaves `override` aside, so that a file has the same seeds, and is one sample, under its own law and ours. */
export function hashReadFile({ workflow, stated }: ReadFile): { content: string; hash: string } {
  const hashes = hashWorkflow(workflow);
  return stated === workflow ? hashes : { ...hashes, content: hashWorkflow(stated).content };
}

/** What a file says, however it was saved. A policy of the user's may look at the names and the data too. */
function hashWorkflow(workflow: Workflow): { content: string; hash: string } {
  // Seeds come from the content, and limits and data change no draw.
  const content = hashTasks(completeTasks({ ...workflow, limits: undefined }));
  const lawless = workflow.laws.map((law) => Number(!law)).join("");
  const { ids, kinds, missing, recorded, cores = [] } = workflow;
  // Under another law than the default, the cores that a time was recorded on count by themselves.
  const measured = largest(cores) > 1 ? [Array.from(cores), Array.from(recorded)] : [];
  const { labels, limits, machine, relative: isRelative } = workflow;
  const more =
    labels || limits || isRelative || Object.values(machine ?? {}).some((option) => option !== undefined)
      ? [labels, limits, machine, isRelative && workflow.laws.map((law) => law?.json)]
      : [];
  // In a list, null would look like no data.
  const data = workflow.taskData ? [workflow.taskData.map((own) => ({ own }))] : [];
  return { content, hash: signature(content, ids, kinds, missing, lawless, ...measured, ...more, ...data) };
}

export function readWorkloadFile(spec: FileWorkload, scenario: Scenario, baseDir: string, warn: Warn): ReadFile {
  const edges = spec.edges && resolve(baseDir, spec.edges);
  const scaling = [spec.scaling ?? []].flat().map((file) => resolve(baseDir, file));
  // All rows of a study must have the same jobs, so its largest machine says which jobs of a log are too wide.
  const processors = largest(scenario.processors.filter((count) => count !== OWN));
  // One workload may stand for the files of several pipelines, each with rules of its own.
  const onUnknownRule: Warn = (message) => warn(`${spec.file}: measuredOn: ${message}`);
  return readWorkflow(resolve(baseDir, spec.file), { ...spec, edges, scaling, processors, onUnknownRule }, warn);
}

export function changedInput(path: string, more = ""): InputError {
  return new InputError(
    `${path}: the file has changed since the study began; put it back, or use allot run --update${more}`,
  );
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

/** Builds the instances of a plan. It keeps the last file read and the last draw, which the next unit mostly shares. */
export class InstanceMaker {
  private last: { spec: FileWorkload; workflow: Workflow } | undefined;
  private lastDraw: Draw | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly baseDir: string,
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
  async remarkOnResources(setting: Setting, warn: Warn): Promise<void> {
    const { workflow, tasks } = await this.draw(setting, 1);
    remarkOnResources(tasks.limits, machineOf(workflow, setting.machine), warn);
  }

  private async draw(setting: Setting, replicate: number): Promise<Draw> {
    const { source, stream } = setting;
    if (this.lastDraw?.source === source && this.lastDraw.replicate === replicate) return this.lastDraw;
    // Two large graphs need not be held at once.
    this.lastDraw = undefined;
    const seed = streamSeed(this.plan.scenario.seed, stream, replicate);
    const place = `instance ${instanceId(setting, replicate)}`;
    let workflow: Workflow;
    if ("file" in source) workflow = this.workflow(source.file, setting.index);
    else if ("graph" in source) workflow = generateWorkflow(source.graph, seed);
    else workflow = await withinAsync(place, () => generateWithModule(source.generator, this.baseDir, seed));
    const tasks = within(place, () => drawTasks(workflow, source, seed));
    this.lastDraw = { source, replicate, seed, workflow, tasks };
    return this.lastDraw;
  }

  private workflow(spec: FileWorkload, index: number): Workflow {
    if (this.last?.spec !== spec) {
      // Its warnings were given when the study was prepared.
      const read = readWorkloadFile(spec, this.plan.scenario, this.baseDir, () => {});
      const { contents, behaviour, inputs } = this.plan;
      const isAsSaved = (file: string): boolean => hashFile(resolve(this.baseDir, file)) === inputs[file];
      const { content, hash } = hashReadFile(read);
      const saysTheSame = content === contents[index] && hash === (behaviour.workloads[index].hash ?? hash);
      const edited = saysTheSame ? undefined : filesOf(spec, read, this.baseDir).find((file) => !isAsSaved(file));
      if (edited) throw changedInput(resolve(this.baseDir, edited));
      this.last = { spec, workflow: read.workflow };
    }
    return this.last.workflow;
  }
}
