// Seeds come from a workload's key, so the key of a workload that could be written before must never change.
import { sha256 } from "../base/hash.js";
import { hasLimits } from "./limit-spec.js";
import type { GeneratedSpec, TaskSpec, TimeAndLaw } from "./tasks.js";

export const DEFAULT_SEED = "0";

export function streamSeed(seed: string, key: string, replicate: number): string {
  return `${seed}/${key}/${replicate}`;
}

export function keyOf(value: unknown): string {
  return sha256(JSON.stringify(value)).slice(0, 10);
}

export function generatedKey(spec: GeneratedSpec): string {
  return graphKey(spec.graph.type, spec.graph.settings, spec);
}

/** In a paired study, a stream depends on the graph alone. Times and laws then share their random numbers. */
export function pairedKey({ graph }: Pick<GeneratedSpec, "graph">): string {
  return pairedKeyOf(graph.type, graph.settings);
}

/** For whatever these parts make the graph of. */
export function pairedKeyOf(...parts: unknown[]): string {
  return keyOf(["paired", ...parts]);
}

/** For a generator of that name, ours or a user's. */
export function graphKey(name: string, parameters: unknown, spec: TaskSpec): string {
  const { time, law } = spec;
  return keyOf([name, parameters, time, law?.type, law?.value, ...drawsByKind(spec)]);
}

/** `content` is the hash of the file's tasks. */
export function fileKey(content: string | null | undefined, spec: TaskSpec): string {
  const { time, law, kinds } = spec;
  const byKind = drawsByKind(spec);
  const hasEmptyKinds = kinds !== undefined && Object.keys(kinds).length === 0;
  const hasMore = time !== undefined || byKind.length > 0 || hasEmptyKinds;
  return keyOf([content, law?.type, law?.value, ...(hasMore ? [time, ...byKind] : [])]);
}

/** One entry of a key, or none. Limits and data change no other draw, so a kind that has nothing else is left out. */
function drawsByKind({ kinds = {} }: TaskSpec): Record<string, TimeAndLaw>[] {
  const hasExtras = (own: TimeAndLaw): boolean => hasLimits(own) || own.data !== undefined;
  const drawing = Object.entries(kinds).filter(([, own]) => own.time !== undefined || own.law || !hasExtras(own));
  if (drawing.length === 0) return [];
  return [Object.fromEntries(drawing.map(([name, { time, law }]) => [name, { time, law }]))];
}
