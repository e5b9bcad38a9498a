import { InputError } from "../base/errors.js";
import { asChoice, asNumber, asObject, child, type Fields } from "../base/fields.js";
import { takingViews } from "../scheduling/built-in.js";
import type { OurPolicy, Policy, PolicyType } from "../scheduling/policy.js";
import { nextflow } from "./executors/nextflow.js";
import { snakemake } from "./executors/snakemake.js";
import { adaptive } from "./heuristic/adaptive/policy.js";
import { bicpa } from "./heuristic/cpa/bicpa.js";
import { cpa } from "./heuristic/cpa/cpa.js";
import { mcpa } from "./heuristic/cpa/mcpa.js";
import { cpr } from "./heuristic/cpr.js";
import { minArea } from "./heuristic/min-area.js";
import { minTime } from "./heuristic/min-time.js";
import { fair } from "./online/fair.js";
import { greedy } from "./online/greedy.js";
import { lpa } from "./online/lpa.js";
import { onlineArea } from "./online/online-area.js";
import { online } from "./online/online.js";
import { jansenZhang2006 } from "./proven/jansen-zhang-2006.js";
import { jansenZhang, jansenZhangTuned } from "./proven/jansen-zhang.js";
import { lepere } from "./proven/lepere.js";
import { ludwigTiwari } from "./proven/ludwig-tiwari.js";
import { optimal } from "./proven/optimal/policy.js";
import { refined } from "./proven/refined/policy.js";
import { seriesParallelPolicy } from "./proven/series-parallel/policy.js";
import { stretch } from "./proven/stretch.js";
import { twoShelves } from "./proven/two-shelves/policy.js";
import { equipartition } from "./resizing/equipartition.js";
import { greedyFilling } from "./resizing/greedy-filling.js";
import { lpFilling } from "./resizing/lp-filling.js";
import { isPolicy, renamed, UNNAMED } from "./user-policy.js";

export const POLICY_TYPES = {
  "jansen-zhang": jansenZhang,
  lepere,
  greedy,
  refined,
  adaptive,
  stretch,
  "jansen-zhang-tuned": jansenZhangTuned,
  "jansen-zhang-2006": jansenZhang2006,
  "series-parallel": seriesParallelPolicy,
  "ludwig-tiwari": ludwigTiwari,
  "two-shelves": twoShelves,
  cpa,
  mcpa,
  bicpa,
  cpr,
  online,
  "online-area": onlineArea,
  fair,
  "min-time": minTime,
  "min-area": minArea,
  optimal,
  "lp-filling": lpFilling,
  equipartition,
  "greedy-filling": greedyFilling,
  snakemake,
  nextflow,
  lpa,
} as Record<string, PolicyType>;

export function parsePolicyType(type: unknown, place: string): string {
  return asChoice(type, place, "policy", Object.keys(POLICY_TYPES));
}

export function parsePolicyOptions(type: string, json: unknown, place: string): Record<string, number | string> {
  const specs = POLICY_TYPES[type].options;
  const given = Object.entries(asObject(json, place, Object.keys(specs))).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([key, value]) => {
      const [spec, at] = [specs[key], child(place, key)];
      if ("parse" in spec) return [key, spec.parse(value, at)];
      return [key, "choices" in spec ? asChoice(value, at, key, spec.choices) : asNumber(value, at, spec)];
    }),
  );
}

/** The arguments that a built-in policy was made from. */
export interface Recipe {
  readonly type: string;
  readonly options: Record<string, number | string>;
}

/** By each policy's plan(), which a copy such as `{ ...policy, name }` keeps. */
const made = new WeakMap<Policy["plan"], Recipe & Pick<Policy, "guarantee" | "resizes">>();

/** Undefined unless createPolicy() has made it, and it has since been given nothing but another name. */
export function recipeOf({ plan, guarantee, resizes }: Policy): Recipe | undefined {
  const known = made.get(plan);
  return known?.guarantee === guarantee && known?.resizes === resizes ? known : undefined;
}

/** A built-in policy with options, such as `createPolicy("jansen-zhang", { rho: 0.5 })`. */
export function createPolicy(type: string, options: Fields = {}, name: string = type): OurPolicy {
  const known = parsePolicyType(type, "");
  const parsed = parsePolicyOptions(known, options, known);
  const policy = Object.assign(takingViews(POLICY_TYPES[known].create(parsed)), {
    name,
    isSlow: POLICY_TYPES[known].isSlow,
    resizes: POLICY_TYPES[known].resizes,
  });
  made.set(policy.plan, { type: known, options: parsed, guarantee: policy.guarantee, resizes: policy.resizes });
  return policy;
}

/** What the library's caller gives as a policy. */
export function toPolicy(given: string | Policy): Policy {
  if (typeof given === "string") return createPolicy(given);
  if (!isPolicy(given)) throw new InputError("a policy is a name, or an object with a plan() method");
  return renamed(given, given.name ?? UNNAMED);
}
