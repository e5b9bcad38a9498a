// Laws whose parameters may be drawn for each task.
import { sum } from "../base/arrays.js";
import { within } from "../base/errors.js";
import { asFilledList, asList, asNumber, asText, child, fail, type Fields } from "../base/fields.js";
import { randomStream, type Random } from "../base/random.js";
import { ANY_NUMBER, formulaLaw, LAW_KEYS, lawTypeOf, NUMERIC_LAWS, parseParameters } from "../model/json/law.js";
import { compileFormula } from "../model/speedup/formula.js";
import type { Law, LawJson, LawType } from "../model/speedup/laws.js";
import { parseDistribution, sampler, type Distribution } from "./distribution.js";
import { LawWithOverhead, OVERHEAD_RANGE } from "./overhead.js";

/** A law as in a scenario: each parameter is a number or a draw. */
export type LawDraw =
  | LawJson
  | ({
      /** The name of the law, such as "power". */
      type: string;
    } & Fields);

type FormulaSpec = string | { readonly expression: string; readonly parameters: Record<string, Distribution> };

/** A workload's seeds come from `type` and `value`, so their shapes must stay as they are. */
export type LawSpec =
  | { readonly type: "power" | "amdahl" | "roofline" | "communication"; readonly value: Distribution }
  | { readonly type: "general"; readonly value: readonly Distribution[] }
  | { readonly type: "formula"; readonly value: FormulaSpec }
  | { readonly type: "overhead"; readonly value: { readonly law: LawSpec; readonly overhead: Distribution } }
  | { readonly type: "mix"; readonly value: { readonly of: readonly LawSpec[]; readonly weights: readonly number[] } };

const LAW_SPEC_KEYS = {
  ...LAW_KEYS,
  communication: [...LAW_KEYS.communication, "overhead"],
  general: [...LAW_KEYS.general, "overhead"],
  mix: ["of", "weights"],
};

export function parseLawSpec(json: unknown, place: string): LawSpec {
  const [type, fields] = [lawTypeOf(json, place, LAW_SPEC_KEYS), json as Fields];
  if (fields.overhead !== undefined) return parseOverheadSpec(fields, place);
  if (type === "mix") {
    const of = asFilledList(fields.of, child(place, "of")).map((law, i) =>
      parseLawSpec(law, `${child(place, "of")}[${i}]`),
    );
    const at = child(place, "weights");
    const weights = asList(fields.weights ?? of.map(() => 1), at).map((weight, i) =>
      asNumber(weight, `${at}[${i}]`, { min: 0, max: 1e100 }),
    );
    if (weights.length !== of.length || sum(weights) === 0) fail(at, "give one weight for each law, and not all 0");
    return { type, value: { of, weights } };
  }
  if (type === "formula") {
    const parameters = parseParameters(fields.parameters, child(place, "parameters"), (value, at) =>
      parseDistribution(value, at, ANY_NUMBER),
    );
    const expression = asText(fields.expression, child(place, "expression"));
    within(child(place, "expression"), () => compileFormula(expression, Object.keys(parameters)));
    return { type, value: Object.keys(parameters).length > 0 ? { expression, parameters } : expression };
  }
  const draws = Object.entries(NUMERIC_LAWS[type].ranges).map(([key, range]) =>
    parseDistribution(fields[key], child(place, key), range),
  );
  return type === "general" ? { type, value: draws } : { type, value: draws[0] };
}

/** The law without any cost of communication, and that cost in units of time. */
function parseOverheadSpec({ overhead, ...others }: Fields, place: string): LawSpec {
  if (others.c !== undefined) fail(place, 'give either "c", a share of the time, or "overhead", in units of time');
  const law = parseLawSpec({ ...others, c: 0 }, place);
  const draw = parseDistribution(overhead, child(place, "overhead"), OVERHEAD_RANGE);
  return { type: "overhead", value: { law, overhead: draw } };
}

function drawsOf(spec: LawSpec & { type: LawType }): readonly Distribution[] {
  if (spec.type === "formula") return typeof spec.value === "string" ? [] : Object.values(spec.value.parameters);
  return spec.type === "general" ? spec.value : [spec.value];
}

export function isDrawn(spec: LawSpec): boolean {
  if (spec.type === "overhead") return typeof spec.value.overhead === "object" || isDrawn(spec.value.law);
  if (spec.type !== "mix") return drawsOf(spec).some((draw) => typeof draw === "object");
  const used = spec.value.of.filter((_, index) => spec.value.weights[index] > 0);
  return used.length > 1 || isDrawn(used[0]);
}

/** Whether any of these laws, or of those in a mix, is of that type. */
export function hasLawOfType(specs: readonly (LawSpec | undefined)[], type: LawSpec["type"]): boolean {
  return specs.some((spec) => spec?.type === type || (spec?.type === "mix" && hasLawOfType(spec.value.of, type)));
}

/** A law with an overhead is still to be fitted to its task, by settleOverheads(). */
export function lawSampler(spec: LawSpec, seed: string): () => Law {
  if (spec.type === "overhead") {
    const nextLaw = lawSampler(spec.value.law, seed);
    const nextOverhead = sampler(spec.value.overhead, OVERHEAD_RANGE, randomStream(`${seed}/overhead`));
    return () => new LawWithOverhead(nextLaw(), nextOverhead());
  }
  const random = randomStream(`${seed}/law`);
  if (spec.type === "mix") {
    const { of, weights } = spec.value;
    const samplers = of.map((law, index) => lawSampler(law, `${seed}/mix${index}`));
    return () => {
      let left = random() * sum(weights);
      return samplers[
        Math.max(
          0,
          weights.findIndex((weight) => (left -= weight) < 0),
        )
      ]();
    };
  }
  const next = spec.type === "formula" ? formulaSampler(spec.value, random) : numericSampler(spec, random);
  if (isDrawn(spec)) return next;
  const constant = next();
  return () => constant;
}

function numericSampler(spec: LawSpec & { type: keyof typeof NUMERIC_LAWS }, random: Random): () => Law {
  const { ranges, create } = NUMERIC_LAWS[spec.type];
  const rangeList = Object.values(ranges);
  const draws = drawsOf(spec).map((draw, index) => sampler(draw, rangeList[index], random));
  if (draws.length > 1) return () => create(...draws.map((draw) => draw()));
  // Most laws have one parameter, and then a task needs no list of values.
  const [draw] = draws;
  return () => create(draw());
}

function formulaSampler(formula: FormulaSpec, random: Random): () => Law {
  if (typeof formula === "string") return () => formulaLaw(formula, {});
  const draws = Object.entries(formula.parameters).map(([name, draw]) => ({
    name,
    next: sampler(draw, ANY_NUMBER, random),
  }));
  return () => formulaLaw(formula.expression, Object.fromEntries(draws.map(({ name, next }) => [name, next()])));
}
