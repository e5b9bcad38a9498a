// One look at each of a scenario's workloads: which files it stands for, and what a plan must know of them.
import { resolve } from "node:path";
import { groupBy } from "../base/arrays.js";
import { withinAsync, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { hashFile } from "../system/files.js";
import { usedParts } from "../workloads/coverage.js";
import { remarkOnData } from "../workloads/data-spec.js";
import { streamSeed } from "../workloads/seeds.js";
import { canonical } from "./canonical.js";
import { sourceKey, streamKey } from "./case-names.js";
import type { OwnCode } from "./code.js";
import { libraryUsedBy } from "./dependencies.js";
import { filesOf, readWorkloadFile } from "./disk-sources.js";
import { generateWithModule } from "./generator-module.js";
import { OWN, type Scenario } from "./scenario.js";
import { LabelCheck } from "./unused-parts.js";
import { hashSources } from "./user-files.js";
import { describeFile, featuresOf, namesResources, remarkOnSweptLaw, type ReadWorkload } from "./workload-facts.js";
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
  const read = readWorkloadFile(spec, scenario, baseDir, warn);
  const inputs = Object.fromEntries(
    filesOf(spec, read, baseDir).map((file) => [file, hashFile(resolve(baseDir, file))]),
  );
  return { ...describeFile(spec, read, sources, scenario, warn), inputs };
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
