// One look at each of a scenario's workloads: which files it stands for, and what a plan must know of them.
import { resolve } from "node:path";
import { within, withinAsync, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import type { Workflow } from "../model/workflow.js";
import { hashFile } from "../system/files.js";
import { checkCoverage } from "../workloads/coverage.js";
import { streamSeed } from "../workloads/seeds.js";
import { libraryUsedBy, type Dependency } from "./behaviour.js";
import { streamKey } from "./case-names.js";
import type { OwnCode } from "./code.js";
import { generateWithModule } from "./generator-module.js";
import { filesOf, hashWorkflow, readWorkloadFile } from "./instances.js";
import { OWN, type Scenario } from "./scenario.js";
import { hashSources, type Hashes } from "./user-files.js";
import { expandFiles } from "./workload-files.js";
import { modulesOf, sweepWorkload, type FileWorkload, type WorkloadSpec } from "./workload-spec.js";

/** Where a scenario stands, and whom to tell of what is odd in it. */
export interface Surroundings {
  readonly baseDir: string;
  /** For messages. */
  readonly label: string;
  readonly code: OwnCode;
  readonly warn: Warn;
}

export interface ReadWorkload {
  /** With one file at most. */
  readonly spec: WorkloadSpec;
  readonly dependency: Dependency;
  /** The files of tasks and measurements that were read. */
  readonly inputs?: Hashes;
  readonly content?: string;
  readonly namesResources?: boolean;
}

export async function readWorkloads(scenario: Scenario, surroundings: Surroundings): Promise<ReadWorkload[]> {
  const specs = scenario.workloads.flatMap((spec, index): WorkloadSpec[] => {
    const place = `${surroundings.label}: workloads[${index}]`;
    sweepWorkload(spec, place, scenario.around);
    if (!("file" in spec) && scenario.processors.includes(OWN)) {
      fail(place, `"processors": "${OWN}" takes each file's own machine, but a generated graph states none`);
    }
    return "file" in spec ? expandFiles(spec, surroundings.baseDir, place) : [spec];
  });
  const read: ReadWorkload[] = [];
  for (const spec of specs) {
    read.push(
      "file" in spec ? readFile(spec, scenario, surroundings) : await readGenerated(spec, scenario, surroundings),
    );
  }
  return read;
}

function readFile(spec: FileWorkload, scenario: Scenario, { baseDir, label, warn }: Surroundings): ReadWorkload {
  const [{ source }] = sweepWorkload(spec, label, scenario.around);
  const remark: Warn = (message) => warn(`${spec.file}: ${message}`);
  const { workflow } = readWorkloadFile(spec, baseDir, warn);
  const inputs = Object.fromEntries(filesOf(spec, baseDir).map((file) => [file, hashFile(resolve(baseDir, file))]));
  const uses = within(spec.file, () => checkCoverage(workflow, source, remark));
  const { content, hash } = hashWorkflow(workflow);
  const features = featuresOf(workflow);
  if (scenario.failureRate && features.statesFailures === "all") {
    remark(`every task states its failures, so the scenario's "failureRate" draws none`);
  }
  const processors = scenario.processors.includes(OWN) ? ownProcessors(workflow, spec.file) : undefined;
  return {
    spec,
    dependency: { hash, uses, ...features, processors },
    inputs,
    content,
    namesResources: namesResources(workflow),
  };
}

function ownProcessors({ processors }: Workflow, file: string): number {
  return (
    processors ??
    fail(file, `it states no number of processors; give the scenario's "processors" a number in place of "${OWN}"`)
  );
}

async function readGenerated(
  spec: WorkloadSpec,
  scenario: Scenario,
  { baseDir, label, code }: Surroundings,
): Promise<ReadWorkload> {
  if (modulesOf(spec).length === 0) return { spec, dependency: {} };
  const [{ source }] = sweepWorkload(spec, label, scenario.around);
  let sample: Workflow | undefined;
  if ("generator" in source) {
    const { module, parameters } = source.generator;
    const seed = streamSeed(scenario.seed, streamKey(scenario, source), 1);
    sample = await withinAsync(label, () => generateWithModule(resolve(baseDir, module), parameters, seed));
  }
  const files = hashSources(modulesOf(spec), baseDir);
  const dependency = { hash: libraryUsedBy(files, baseDir, code), files, ...(sample && featuresOf(sample)) };
  return { spec, dependency, namesResources: sample && namesResources(sample) };
}

/** What a plan must know of the tasks that a file or a generator gives. */
function featuresOf({ limits, machine }: Workflow): Dependency {
  return {
    hasReleases: limits?.release && true,
    failureRate: machine?.failureRate,
    statesFailures: limits?.failures && (limits.failures.includes(undefined) ? "some" : "all"),
  };
}

function namesResources({ limits, machine }: Workflow): boolean {
  return (limits?.resources ?? machine?.resources) !== undefined;
}
