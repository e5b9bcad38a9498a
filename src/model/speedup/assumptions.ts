import { quote } from "../../base/errors.js";
import { ROUNDING } from "../../base/tolerance.js";
import type { Instance } from "../instance.js";
import { CommunicationLaw, GeneralLaw, ScannedLaw, type Law } from "./laws.js";

/** Where an assumption first fails: on going from l − 1 to l processors. */
export interface Violation {
  readonly task: number;
  readonly l: number;
}

const FAULTS = {
  /** Assumption 1. */
  timesDoNotRise: "its time rises (Assumption 1)",
  /** Assumption 2′. */
  workDoesNotFall: "its work falls (Assumption 2')",
  /** Assumption 2. */
  concaveSpeedup: "its speedup is not concave (Assumption 2)",
  /** Section 5. */
  convexWork: "its work is not convex in its time (Assumption 2 and Section 5)",
} as const;

export type Assumption = keyof typeof FAULTS;
export const ASSUMPTIONS = Object.keys(FAULTS) as Assumption[];

/** The first violation of each assumption that fails. */
export type Violations = Partial<Record<Assumption, Violation>>;

const known = new WeakMap<Instance, Violations>();

export function violations(instance: Instance): Violations {
  let found = known.get(instance);
  if (found) return found;
  found = {};
  const seen = new Set<Law>();
  for (let task = 0; task < instance.size; task++) {
    const law = instance.laws[task];
    // These two are all that a law with communication can break.
    if (found.timesDoNotRise && found.concaveSpeedup && !(law instanceof ScannedLaw)) continue;
    const last = lastSizeToCheck(law, instance.processors);
    if (last === 1 || instance.scales[task] === 0 || seen.has(law)) continue;
    seen.add(law);
    scan(law, last, task, found);
  }
  known.set(instance, found);
  return found;
}

function lastSizeToCheck(law: Law, m: number): number {
  if (law instanceof ScannedLaw) return Math.min(m, law.lastSize + 1);
  // Power, Amdahl and roofline laws meet every assumption for every m.
  return (law instanceof CommunicationLaw || law instanceof GeneralLaw) && law.c > 0 ? m : 1;
}

function scan(law: Law, last: number, task: number, found: Violations): void {
  // p(0) is infinite, so the speedup at 0 is 0.
  for (let l = 2, before = Infinity, middle = law.at(1); l <= last; l++) {
    const time = law.at(l);
    const work = l * time;
    const middleWork = (l - 1) * middle;
    if (time > middle * (1 + ROUNDING)) found.timesDoNotRise ??= { task, l };
    if (work < middleWork * (1 - ROUNDING)) found.workDoesNotFall ??= { task, l };
    if (1 / before + 1 / time > (2 / middle) * (1 + ROUNDING)) found.concaveSpeedup ??= { task, l };
    if (l > 2 && time < before) {
      const share = (before - middle) / (before - time);
      const chord = (1 - share) * (l - 2) * before + share * work;
      // Where three times nearly agree, their rounding errors are magnified in `share`.
      const noise = ROUNDING * (1 + before / (before - time));
      if (middleWork > chord * (1 + noise)) found.convexWork ??= { task, l };
    }
    before = middle;
    middle = time;
  }
}

/** What `lepere` needs: Assumptions 1 and 2′. */
export function isMonotone(instance: Instance): boolean {
  const found = violations(instance);
  return !found.timesDoNotRise && !found.workDoesNotFall;
}

/** What `jansen-zhang` needs: Assumptions 1 and 2, or their consequences as in Section 5. */
export function isConvex(instance: Instance): boolean {
  const found = violations(instance);
  return isMonotone(instance) && !(found.concaveSpeedup && found.convexWork);
}

/** One sentence on the first task that costs a guarantee, if there is one. */
export function assumptionWarning(instance: Instance): string | undefined {
  if (isConvex(instance)) return undefined;
  const found = violations(instance);
  const [first] = (["timesDoNotRise", "workDoesNotFall", "convexWork"] as const)
    .flatMap((name) => (found[name] ? [{ name, ...found[name] }] : []))
    .sort((a, b) => a.task - b.task);
  const lost = isMonotone(instance) ? "policies that need this claim no guarantee" : "no guarantee is claimed";
  const task = quote(instance.ids[first.task]);
  return `task ${task} breaks the paper's assumptions: at l = ${first.l} ${FAULTS[first.name]}. The bound holds, but ${lost}`;
}
