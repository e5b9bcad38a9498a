// A scenario's tasks from the files and generators that it names.
import { relative, resolve, sep } from "node:path";
import { largest } from "../base/arrays.js";
import { InputError, type Warn } from "../base/errors.js";
import { readWorkflow, type ReadFile } from "../formats/read.js";
import type { Workflow } from "../model/workflow.js";
import { hashFile } from "../system/files.js";
import { generateWithModule } from "./generator-module.js";
import type { TaskSources } from "./instances.js";
import type { Plan } from "./plan.js";
import { OWN, type Scenario } from "./scenario.js";
import { hashReadFile } from "./workload-facts.js";
import type { FileWorkload, ModuleGraph } from "./workload-spec.js";

/** By their paths from the scenario. */
export function filesOf(spec: FileWorkload, read: ReadFile, baseDir: string): string[] {
  // A file that the scenario names by itself keeps that spelling.
  const spellings = new Map([spec.scaling ?? []].flat().map((source) => [resolve(baseDir, source), source]));
  const measured = (read.scaling?.files ?? []).map(
    ({ file: { path } }) => spellings.get(resolve(path)) ?? relative(baseDir, path).replaceAll(sep, "/"),
  );
  return [spec.file, ...(spec.edges === undefined ? [] : [spec.edges]), ...measured];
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

/** It keeps the last file read, and refuses one that is no longer what the plan was made from. */
export class DiskSources implements TaskSources {
  private last: { spec: FileWorkload; workflow: Workflow } | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly baseDir: string,
  ) {}

  generate(generator: ModuleGraph, seed: string): Promise<Workflow> {
    return generateWithModule(generator, this.baseDir, seed);
  }

  file(spec: FileWorkload, index: number): Workflow {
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
