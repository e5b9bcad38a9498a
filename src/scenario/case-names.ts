// What a workload's cases are called. Stored rows carry these names, so those that could be written before must stay.
import { fileName, fileStem } from "../base/file-names.js";
import { hasLimits, type LimitSpec } from "../workloads/limit-spec.js";
import { fileKey, generatedKey, graphKey, keyOf, pairedKey, pairedKeyOf } from "../workloads/seeds.js";
import { canonical } from "./canonical.js";
import type { Source } from "./workload-spec.js";

export function sourceKey(source: Source, content?: string | null): string {
  if ("file" in source) return fileKey(content, source);
  if ("graph" in source) return generatedKey(source);
  return graphKey(fileName(source.generator.module), canonical(source.generator.parameters), source);
}

/** What the seeds of a workload's replicates are made from. */
export function streamKey({ paired }: { readonly paired?: true }, source: Source, content?: string | null): string {
  if (!paired) return sourceKey(source, content);
  if ("file" in source) return pairedKeyOf(content);
  if ("graph" in source) return pairedKey(source);
  return pairedKeyOf(fileName(source.generator.module), canonical(source.generator.parameters));
}

/** Cases are named by this, so it must stay as it is for a workload without named resources. */
function limitsInKey({ sizes, release, memory, resources }: LimitSpec): unknown[] {
  return resources ? [sizes, release, memory, resources] : [sizes, release, memory];
}

/** Tells apart the cases that have one key: by their limits, their data and what they override. Empty without those. */
export function variantKey(source: Source): string {
  const parts = [["", source] as const, ...Object.entries(source.kinds ?? {})];
  const limits = parts.filter(([, spec]) => hasLimits(spec)).map(([name, spec]) => [name, ...limitsInKey(spec)]);
  const data = parts.filter(([, spec]) => spec.data !== undefined).map(([name, spec]) => [name, canonical(spec.data)]);
  const override = "graph" in source ? undefined : ("file" in source ? source.file : source.generator).override;
  return [
    limits.length > 0 ? `limits${keyOf(limits).slice(0, 6)}-` : "",
    data.length > 0 ? `data${keyOf(data)}-` : "",
    override ? `override-${override.join("-")}-` : "",
  ].join("");
}

export function defaultName(source: Source): string {
  if ("generator" in source) return fileStem(source.generator.module);
  return "file" in source ? fileName(source.file.file) : source.graph.type;
}

export function idStem(workload: string, key: string): string {
  const safe = workload.normalize().replace(/^\W|[^\w.-]/g, "_");
  return `${safe.slice(0, 40)}-${key}`;
}
