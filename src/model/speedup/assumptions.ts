import { quote } from "../../base/errors.js";
import { ROUNDING } from "../../base/tolerance.js";
import { nameOf, type Instance } from "../instance.js";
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
  const seen = new Map<Law, number>();
  for (let task = 0; task < instance.size; task++) {
    const [law, set] = [instance.laws[task], instance.allowed?.[task]];
    // These two are all that a law with communication can break.
    if (found.timesDoNotRise && found.concaveSpeedup && !(law instanceof ScannedLaw)) continue;
    const last = lastSizeToCheck(law, set?.largest ?? instance.processors);
    if (last === 1 || instance.scales[task] === 0 || seen.get(law)! >= last || (set && set.count < set.largest)) {
      continue;
    }
    seen.set(law, last);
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

/** The limits that no proof carries over to. A largest size is none of them: it is a plateau of the times. */
export function unprovenLimits({ allowed, releases, scarce }: Instance): string[] {
  const hasGaps = allowed?.some((set) => set && set.count < set.largest);
  return [
    ...(hasGaps ? ["allowed sizes"] : []),
    ...(releases ? ["release times"] : []),
    ...scarce.map(({ name }) => name),
  ];
}

/** What `lepere` needs: the paper's model, with Assumptions 1 and 2′. */
export function isMonotone(instance: Instance): boolean {
  const found = violations(instance);
  return !found.timesDoNotRise && !found.workDoesNotFall && unprovenLimits(instance).length === 0;
}

/** What `jansen-zhang` needs: Assumptions 1 and 2, or their consequences as in Section 5. */
export function isConvex(instance: Instance): boolean {
  const found = violations(instance);
  return isMonotone(instance) && !(found.concaveSpeedup && found.convexWork);
}

/** One sentence on the first task that costs a guarantee, if there is one. */
export function assumptionWarning(instance: Instance): string | undefined {
  if (isConvex(instance) || unprovenLimits(instance).length > 0) return undefined;
  const found = violations(instance);
  const [first] = (["timesDoNotRise", "workDoesNotFall", "convexWork"] as const)
    .flatMap((name) => (found[name] ? [{ name, ...found[name] }] : []))
    .sort((a, b) => a.task - b.task);
  const lost = isMonotone(instance) ? "policies that need this claim no guarantee" : "no guarantee is claimed";
  const [task, { json }] = [quote(nameOf(instance, first.task)), instance.laws[first.task]];
  if (
    json.type === "measured" &&
    json.between === "hold" &&
    first.l > json.sizes[0] &&
    !json.sizes.includes(first.l - 1)
  ) {
    const cure = "--between interpolate or fit estimates the other sizes, and only forbids them";
    return `task ${task} holds its time between the measured sizes, so policies may waste processors there, and ${lost}. ${cure} ("between" in a file)`;
  }
  return `task ${task} breaks the paper's assumptions: at l = ${first.l} ${FAULTS[first.name]}. The bound holds, but ${lost}`;
}
