// What the controls offer. It is worked out when the page is written, so the page's own script needs no core.
import type { Range } from "../base/fields.js";
import { NUMERIC_LAWS } from "../model/json/law.js";
import { POLICY_TYPES } from "../policies/registry.js";
import { colourOf } from "../report/figures/style.js";
import type { PolicyType } from "../scheduling/policy.js";
import { GENERATORS, parseGraph, sizeOf } from "../workloads/graphs.js";
import { NOISE_RANGE } from "../workloads/tasks.js";
import type { Catalogue, Family, LawOffer } from "./offers.js";
import { MOST } from "./setup.js";

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** The families that are not sized by their tasks: the parameter that sizes each, and the values to try. */
const OTHER_SIZES: Record<string, { parameter: string; values: number[] }> = {
  cholesky: { parameter: "tiles", values: upTo(30) },
  lu: { parameter: "tiles", values: upTo(30) },
  fft: { parameter: "points", values: upTo(10).map((levels) => 1 << levels) },
  strassen: { parameter: "levels", values: upTo(5) },
};

const LAWS = {
  power: { meaning: "p(1) · ℓ^(−d), where d = 0 is no speedup and d = 1 a perfect one", usual: [0.1, 0.95] },
  amdahl: { meaning: "p(1) · (s + (1 − s)/ℓ), where s is its serial share", usual: [0, 0.25] },
  roofline: { meaning: "p(1) / min(ℓ, limit), so the speedup is perfect up to the limit", usual: [1, 16] },
  communication: {
    meaning: "p(1) · (1/ℓ + c·(ℓ − 1)), where c is the cost of each further processor",
    usual: [0.001, 0.02],
  },
} as const;

function family(name: string): Family {
  if ("tasks" in GENERATORS[name].parameters) return { name };
  const { parameter, values } = OTHER_SIZES[name];
  const sizes = values.map((value) => {
    const { tasks } = sizeOf(parseGraph({ type: name, [parameter]: value }, name));
    return { tasks, parameter, value };
  });
  return { name, sizes: sizes.filter(({ tasks }) => tasks <= MOST.tasks) };
}

function law(name: keyof typeof LAWS): LawOffer {
  const [[parameter, range]] = Object.entries<Range>(NUMERIC_LAWS[name].ranges);
  return { name, parameter, range, ...LAWS[name] };
}

export function catalogue(): Catalogue {
  return {
    families: Object.keys(GENERATORS).map(family),
    laws: (Object.keys(LAWS) as (keyof typeof LAWS)[]).map(law),
    policies: Object.entries<PolicyType>(POLICY_TYPES as Record<string, PolicyType>).map(([name, type]) => ({
      name,
      summary: type.summary,
      colour: colourOf(name),
      isSlow: type.isSlow ?? false,
    })),
    noise: NOISE_RANGE,
  };
}
