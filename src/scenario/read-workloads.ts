// One look at each of a scenario's workloads: which files it stands for, and what a plan must know of them.
import { resolve } from "node:path";
import { groupBy } from "../base/arrays.js";
import { plural, within, withinAsync, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import type { Workflow } from "../model/workflow.js";
import { hashFile } from "../system/files.js";
import { checkCoverage, usedParts } from "../workloads/coverage.js";
import { remarkOnData } from "../workloads/data-spec.js";
import { streamSeed } from "../workloads/seeds.js";
import { libraryUsedBy, type Dependency } from "./behaviour.js";
import { canonical } from "./canonical.js";
import { sourceKey, streamKey } from "./case-names.js";
import type { OwnCode } from "./code.js";
import { generateWithModule } from "./generator-module.js";
import { filesOf, hashReadFile, readWorkloadFile } from "./instances.js";
import { OWN, type Scenario } from "./scenario.js";
import { LabelCheck } from "./unused-parts.js";
import { hashSources, type Hashes } from "./user-files.js";
import { expandFiles } from "./workload-files.js";
import { modulesOf, sweepWorkload, type FileWorkload, type Source, type WorkloadSpec } from "./workload-spec.js";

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
  /** For each of its settings: the parts of the workload that its tasks use. A built-in graph has no entry. */
  readonly uses: (readonly string[] | undefined)[];
  readonly namesResources?: boolean;
}

export async function readWorkloads(scenario: Scenario, surroundings: Surroundings): Promise<ReadWorkload[]> {
  const { baseDir, label, warn } = surroundings;
  const specs = scenario.workloads.flatMap((spec, index) => {
    const place = `${label}: workloads[${index}]`;
    const remarks = new Set<string>();
    for (const { source } of sweepWorkload(spec, place, scenario.around)) {
      remarkOnData(source, (message) => remarks.add(message));
    }
    for (const remark of remarks) warn(`${place}.${remark}`);
    if (!("file" in spec) && scenario.processors.includes(OWN)) {
      fail(place, `"processors": "${OWN}" takes each file's own machine, but a generated graph states none`);
    }
    const expanded: WorkloadSpec[] = "file" in spec ? expandFiles(spec, baseDir, place, warn) : [spec];
    return expanded.map((each) => ({ spec: each, place }));
  });
  const read: ReadWorkload[] = [];
  const labels = new LabelCheck(scenario.around);
  for (const { spec, place } of specs) {
    const cases = sweepWorkload(spec, place, scenario.around);
    const sources = cases.map(({ source }) => source);
    const workload =
      "file" in spec
        ? readFile(spec, sources, scenario, surroundings)
        : await readGenerated(spec, sources, scenario, surroundings);
    for (const [index, each] of cases.entries()) labels.add(each, workload.uses[index], spec.name, place);
    read.push(workload);
  }
  return read;
}

function readFile(
  spec: FileWorkload,
  sources: readonly Source[],
  scenario: Scenario,
  { baseDir, warn }: Surroundings,
): ReadWorkload {
  const remark: Warn = (message) => warn(`${spec.file}: ${message}`);
  const read = readWorkloadFile(spec, scenario, baseDir, warn);
  const { workflow } = read;
  const inputs = Object.fromEntries(
    filesOf(spec, read, baseDir).map((file) => [file, hashFile(resolve(baseDir, file))]),
  );
  within(spec.file, () => checkCoverage(workflow, sources[0], remark));
  const uses = sources.map((source) => usedParts(workflow, source));
  remarkOnSweptLaw(workflow, sources, remark);
  const { content, hash } = hashReadFile(read);
  const features = featuresOf(workflow);
  if (scenario.failureRate && features.statesFailures === "all") {
    remark(`every task states its failures, so the scenario's "failureRate" draws none`);
  }
  const processors = scenario.processors.includes(OWN) ? ownProcessors(workflow, spec.file) : undefined;
  return {
    spec,
    dependency: { hash, uses: [...new Set(uses.flat())], ...features, processors },
    uses,
    inputs,
    content,
    namesResources: namesResources(workflow),
  };
}

/** Its rows are labelled with a law that only some of their tasks have. */
function remarkOnSweptLaw({ laws }: Workflow, sources: readonly Source[], remark: Warn): void {
  const own = laws.filter(Boolean).length;
  const isSwept = new Set(sources.map(({ law }) => canonical(law))).size > 1;
  if (!isSwept || own === 0 || own === laws.length) return;
  remark(
    `the swept law does not reach ${plural(own, "task")} whose law or times are given already; "override": ["law"] replaces those`,
  );
}

function ownProcessors({ processors }: Workflow, file: string): number {
  return (
    processors ??
    fail(file, `it states no number of processors; give the scenario's "processors" a number in place of "${OWN}"`)
  );
}

async function readGenerated(
  spec: WorkloadSpec,
  sources: readonly Source[],
  scenario: Scenario,
  { baseDir, label, code, warn }: Surroundings,
): Promise<ReadWorkload> {
  if (modulesOf(spec).length === 0) return { spec, dependency: {}, uses: [] };
  const usesBySource = new Map<Source, readonly string[]>();
  const remarks = new Set<string>();
  let first: Pick<ReadWorkload, "dependency" | "namesResources"> = { dependency: {} };
  // A generator may be slow, so the settings that differ only in their laws and times share one sample.
  const groups = groupBy(sources, (source) => canonical("generator" in source ? source.generator : null));
  for (const group of groups.values()) {
    const [source] = group;
    if (!("generator" in source)) continue;
    const seed = streamSeed(scenario.seed, streamKey(scenario, source), 1);
    const sample = await withinAsync(label, () => generateWithModule(source.generator, baseDir, seed));
    for (const each of group) usesBySource.set(each, usedParts(sample, each));
    remarkOnSweptLaw(sample, group, (message) => remarks.add(`${source.generator.module}: ${message}`));
    if (source === sources[0]) first = { dependency: featuresOf(sample), namesResources: namesResources(sample) };
  }
  for (const remark of remarks) warn(remark);
  const uses = sources.map((source) => usesBySource.get(source));
  const files = hashSources(modulesOf(spec), baseDir);
  const usesByKey = Object.fromEntries(Array.from(usesBySource, ([source, parts]) => [sourceKey(source), parts]));
  const dependency = { hash: libraryUsedBy(files, baseDir, code), files, usesByKey, ...first.dependency };
  return { spec, dependency, uses, namesResources: first.namesResources };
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
