import { resolve } from "node:path";
import { readWorkflow, type ReadFile } from "../formats/read.js";
import { InputError, within, type Warn } from "../model/errors.js";
import { Instance, type TaskSet } from "../model/instance.js";
import { completeTasks, type Workflow } from "../model/workflow.js";
import { addNoise, generateTasks, lawSampler } from "../workloads/tasks.js";
import { instanceId, streamSeed, type Plan, type Unit } from "./plan.js";
import type { FileWorkload } from "./workload-spec.js";

export function filesOf({ file, edges }: FileWorkload): string[] {
  return edges === undefined ? [file] : [file, edges];
}

export function readWorkloadFile(spec: FileWorkload, baseDir: string, warn: Warn): ReadFile {
  const [path, edges] = filesOf(spec).map((file) => resolve(baseDir, file));
  return readWorkflow(path, { ...spec, edges }, warn);
}

export function changedInput(path: string): InputError {
  return new InputError(`${path}: the file has changed since the study began`);
}

/** Without noise the two are one object. */
export interface Instances {
  readonly estimated: Instance;
  readonly real: Instance;
}

/** Builds the instances of a plan. Units of one file come in a row, so the last file read is kept. */
export class InstanceMaker {
  private last: { spec: FileWorkload; workflow: Workflow } | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly baseDir: string,
  ) {}

  make({ setting, processors, replicate }: Unit): Instances {
    const { source, noise, key } = setting;
    const seed = streamSeed(this.plan.scenario.seed, key, replicate);
    const tasks: TaskSet =
      "file" in source
        ? completeTasks(this.workflow(source.file), source.law && lawSampler(source.law, seed))
        : generateTasks(source, seed);
    return within(`instance ${instanceId(setting, replicate)}`, () => {
      const estimated = Instance.on(tasks, processors);
      return { estimated, real: noise > 0 ? Instance.on(addNoise(tasks, noise, seed), processors) : estimated };
    });
  }

  private workflow(spec: FileWorkload): Workflow {
    if (this.last?.spec !== spec) {
      // Its warnings were given when the study was prepared.
      const { workflow, hashes } = readWorkloadFile(spec, this.baseDir, () => {});
      filesOf(spec).forEach((file, index) => {
        if (hashes[index] !== this.plan.inputs[file]) throw changedInput(resolve(this.baseDir, file));
      });
      this.last = { spec, workflow };
    }
    return this.last.workflow;
  }
}
