import type { InstanceJson } from "../../model/instance-json.js";
import type { LawJson } from "../../model/laws.js";

/** Some identical tasks. Bad cases often need many that act as one, which single changes would never assemble. */
export interface Group {
  /** Stays the same as other groups come and go. */
  readonly key: number;
  readonly copies: number;
  readonly time: number;
  /** Only laws that meet the paper's assumptions. */
  readonly law: Extract<LawJson, { type: "power" | "amdahl" | "roofline" }>;
  /** The keys of its predecessors. Only those that stand earlier in the list count, so there is never a cycle. */
  readonly after: readonly number[];
}

export type Candidate = readonly Group[];

export function countTasks(candidate: Candidate): number {
  return candidate.reduce((count, { copies }) => count + copies, 0);
}

export function toInstanceJson(candidate: Candidate, processors: number): InstanceJson {
  const idsOf = new Map<number, string[]>();
  const edges: [string, string][] = [];
  let count = 0;
  const tasks = candidate.flatMap(({ key, copies, time, law, after }) => {
    const ids = Array.from({ length: copies }, () => `t${count++}`);
    for (const from of after.flatMap((before) => idsOf.get(before) ?? [])) for (const to of ids) edges.push([from, to]);
    idsOf.set(key, ids);
    return ids.map((id) => ({ id, time, law }));
  });
  return { processors, tasks, edges };
}

export function changed(candidate: Candidate, index: number, change: Partial<Group>): Candidate {
  return candidate.with(index, { ...candidate[index], ...change });
}

/** Its successors inherit its predecessors. */
export function without(candidate: Candidate, index: number): Candidate {
  const { key, after } = candidate[index];
  return candidate
    .toSpliced(index, 1)
    .map((group) =>
      group.after.includes(key)
        ? { ...group, after: [...new Set([...group.after, ...after])].filter((k) => k !== key) }
        : group,
    );
}
