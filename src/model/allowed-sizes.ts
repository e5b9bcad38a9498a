// The sizes that a task can run on, once its own rule has met the machine's processors and resources.
import { largest } from "../base/arrays.js";
import { InputError, plural, quote } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import type { Resource } from "./resources.js";
import { SizeSet, type SizeRule } from "./size-rule.js";

/** By task: undefined where all sizes are allowed. */
export type AllowedSizes = readonly (SizeSet | undefined)[];

/** A task fits on no size of this machine. In a study that is the status of the case's rows. */
export class NoRoom extends InputError {}

const ANY_SIZE: SizeRule = {};

/** Undefined if every task can run on every size. */
export function allowedSizes(
  names: readonly string[],
  rules: readonly (SizeRule | undefined)[] | undefined,
  processors: number,
  resources: readonly Resource[],
): AllowedSizes | undefined {
  const setOf = sharedSets();
  const sets = names.map((name, task) => {
    const rule = rules?.[task] ?? ANY_SIZE;
    let limit = processors;
    for (const resource of resources) limit = resource.widestWithin(task, resource.capacity, limit);
    if (rule === ANY_SIZE && limit === processors) return undefined;
    const set = setOf(rule, limit);
    if (set.count === 0) throw new NoRoom(`task ${quote(name)} ${whyNoSize(task, rule, processors, resources)}`);
    return set.count === processors ? undefined : set;
  });
  return sets.some(Boolean) ? sets : undefined;
}

/** The smallest machine that has an allowed size for every task. It is 0 if no task has a rule. */
export function processorsNeeded(rules: readonly (SizeRule | undefined)[] = []): number {
  const smallestOf = (rule: SizeRule | undefined): number =>
    (rule && new SizeSet(rule, LIMITS.processors).smallest) || 0;
  return largest([...new Set(rules)].map(smallestOf));
}

/** Tasks with the same rule and limit get the same set. */
function sharedSets(): (rule: SizeRule, limit: number) => SizeSet {
  const known = new Map<SizeRule, Map<number, SizeSet>>();
  return (rule, limit) => {
    if (!known.has(rule)) known.set(rule, new Map());
    const byLimit = known.get(rule)!;
    if (!byLimit.has(limit)) byLimit.set(limit, new SizeSet(rule, limit));
    return byLimit.get(limit)!;
  };
}

function whyNoSize(task: number, rule: SizeRule, processors: number, resources: readonly Resource[]): string {
  const { count, smallest } = new SizeSet(rule, LIMITS.processors);
  if (count === 0) return "has no allowed size: its limits on sizes exclude each other";
  if (smallest > processors) return `needs at least ${smallest} processors, and the machine has ${processors}`;
  const lacking = resources.find((resource) => resource.widestWithin(task, resource.capacity, smallest) < smallest)!;
  const need = lacking.describe(lacking.demand(task, smallest));
  return `needs ${need} even on ${plural(smallest, "processor")}, and the machine has ${lacking.capacity}`;
}
