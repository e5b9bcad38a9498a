import { asChoice, asNumber, asObject, child, type Fields } from "../model/fields.js";
import { cpa } from "./cpa.js";
import { greedy } from "./greedy.js";
import { jansenZhang2006 } from "./jansen-zhang-2006.js";
import { jansenZhang, jansenZhangTuned } from "./jansen-zhang.js";
import { lepere } from "./lepere.js";
import { mcpa } from "./mcpa.js";
import { minArea } from "./min-area.js";
import { minTime } from "./min-time.js";
import { online } from "./online.js";
import { optimal } from "./optimal/policy.js";
import type { Policy, PolicyType } from "./policy.js";
import { refined } from "./refined/policy.js";

export const POLICY_TYPES = {
  "jansen-zhang": jansenZhang,
  lepere,
  greedy,
  refined,
  "jansen-zhang-tuned": jansenZhangTuned,
  "jansen-zhang-2006": jansenZhang2006,
  cpa,
  mcpa,
  online,
  "min-time": minTime,
  "min-area": minArea,
  optimal,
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
      return [key, "choices" in spec ? asChoice(value, at, key, spec.choices) : asNumber(value, at, spec)];
    }),
  );
}

/** A built-in policy with options, such as `createPolicy("jansen-zhang", { rho: 0.5 })`. */
export function createPolicy(type: string, options: Fields = {}, name: string = type): Policy {
  const known = parsePolicyType(type, "");
  return Object.assign(POLICY_TYPES[known].create(parsePolicyOptions(known, options, known)), { name });
}
