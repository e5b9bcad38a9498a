import { asFilledList, asNumber, asObject, child, expected, fail, isObject, type Range } from "../base/fields.js";
import { exp, log1p } from "../base/math/exp-log.js";
import { logTo, pow } from "../base/math/pow.js";
import { below, normal, type Random } from "../base/random.js";
import { isSame } from "../base/tolerance.js";

export const KINDS = ["uniform", "log-uniform", "log-normal", "exponential", "choice", "daggen", "product"] as const;
type Kind = (typeof KINDS)[number];

/** A range that goes beyond this is taken for that of a time. */
const MOST_UNLESS_TIME = 1e6;

/**
 * A constant, or a draw for each task: between two ends, log-normal with a median and the σ of its logarithm,
 * one of a list, DAGGEN's costs, or the product of independent draws.
 */
export type Distribution =
  | number
  | ({ [K in "uniform" | "log-uniform" | "log-normal"]?: readonly [number, number] } & {
      /** One of the list, each with the same probability. */
      choice?: readonly number[];
      /** DAGGEN's costs, for times only. Its value is `{}`. */
      daggen?: object;
      /** The product of these numbers and independent draws. */
      product?: readonly Distribution[];
      /** Exponential, with this mean. */
      exponential?: number;
    });

export function isDraw(json: unknown): boolean {
  return isObject(json) && KINDS.some((kind) => kind in json);
}

export function parseDistribution(json: unknown, place: string, range: Range): Distribution {
  if (!isObject(json)) return asNumber(json, place, range);
  const [kind, ...others] = Object.keys(asObject(json, place, KINDS)) as Kind[];
  if (kind === undefined || others.length > 0) fail(place, `give exactly one of ${KINDS.join(", ")}`);
  const at = child(place, kind);
  if (kind === "choice") {
    return { choice: asFilledList(json.choice, at).map((value, i) => asNumber(value, `${at}[${i}]`, range)) };
  }
  if (kind === "daggen") {
    return (range.max ?? 0) > MOST_UNLESS_TIME
      ? { daggen: asObject(json.daggen, at, []) }
      : fail(at, "this draws times only");
  }
  if (kind === "product") return { product: parseFactors(json.product, at, range) };
  if (kind === "exponential") {
    const mean = asNumber(json.exponential, at, { min: Math.max(0, range.min), max: range.max });
    return mean > 0 ? { exponential: mean } : fail(at, "the mean must be above 0");
  }
  const pair = json[kind];
  const isNormal = kind === "log-normal";
  if (!Array.isArray(pair) || pair.length !== 2) expected(at, isNormal ? "[median, sigma]" : "[least, most]", pair);
  const first = asNumber(pair[0], `${at}[0]`, range);
  const second = asNumber(pair[1], `${at}[1]`, isNormal ? { min: 0, max: 10 } : { ...range, min: first });
  if (kind !== "uniform" && first <= 0) fail(`${at}[0]`, "must be above 0");
  return { [kind]: [first, second] };
}

/** Only the product has to be whole, or within the range. Its factors may be as large as they like. */
function rangeOfFactors({ min, max = 0 }: Range): Range {
  return { min: min < 0 ? -Infinity : 0, max: max > MOST_UNLESS_TIME ? max : undefined };
}

function parseFactors(json: unknown, place: string, range: Range): Distribution[] {
  const factors = asFilledList(json, place).map((factor, index) => {
    const at = `${place}[${index}]`;
    if (isObject(factor) && "product" in factor) fail(at, "list all the factors in one product");
    return parseDistribution(factor, at, rangeOfFactors(range));
  });
  let ends = [1, 1];
  for (const factor of factors) {
    const own = endsOf(factor);
    if (!own) return factors;
    const products = ends.flatMap((end) => own.map((other) => end * other));
    ends = [Math.min(...products), Math.max(...products)];
  }
  const [least, most] = ends;
  const { min, max = Number.MAX_VALUE } = range;
  if (least < min && !isSame(least, min)) fail(place, `the product can be ${least}, and must be at least ${min}`);
  if (most > max && !isSame(most, max)) fail(place, `the product can be ${most}, and must be at most ${max}`);
  return factors;
}

/** The least and the greatest value of a factor, if it states them. */
function endsOf(factor: Distribution): readonly number[] | undefined {
  if (typeof factor === "number") return [factor, factor];
  const sorted = (factor.uniform ?? factor["log-uniform"] ?? factor.choice)?.toSorted((a, b) => a - b);
  return sorted && [sorted[0], sorted.at(-1)!];
}

function productSampler(factors: readonly Distribution[], range: Range, random: Random): () => number {
  const draws = factors.map((factor) => sampler(factor, rangeOfFactors(range), random));
  const { min, max = Number.MAX_VALUE, integer } = range;
  return () => {
    let product = 1;
    for (const draw of draws) product *= draw();
    return Math.max(min, Math.min(max, integer ? Math.round(product) : product));
  };
}

function exponentialSampler(
  mean: number,
  { min, max = Number.MAX_VALUE, integer }: Range,
  random: Random,
): () => number {
  return () => {
    const value = mean * Math.abs(log1p(-random()));
    return Math.max(min, Math.min(max, integer ? Math.round(value) : value));
  };
}

/** A stencil, a sort or a product on matrices of side z, in seconds at 1e9 flops a second. */
function daggenCost(random: Random): number {
  const [z, a] = [1024 * (2 + below(random, 9)), 64 + 448 * random()];
  return [a * z * z, 2 * a * z * z * logTo(2, z), z * z * z][below(random, 3)] / 1e9;
}

/** Draws stay within `range`: a log-normal or exponential draw outside it is moved to the nearer end. */
export function sampler(distribution: Distribution, range: Range, random: Random): () => number {
  if (typeof distribution === "number") return () => distribution;
  const { choice, daggen, product, exponential } = distribution;
  if (product) return productSampler(product, range, random);
  if (exponential) return exponentialSampler(exponential, range, random);
  if (choice) return () => choice[below(random, choice.length)];
  if (daggen) return () => daggenCost(random);
  const [[kind, [a, b]]] = Object.entries(distribution) as [string, [number, number]][];
  const end = range.integer ? b + 1 : b;
  const draw = {
    uniform: () => a + (end - a) * random(),
    "log-uniform": () => a * pow(end / a, random()),
    "log-normal": () => a * exp(b * normal(random)) + (range.integer ? 0.5 : 0),
  }[kind]!;
  const most = kind === "log-normal" ? (range.max ?? Number.MAX_SAFE_INTEGER) : b;
  return () => Math.max(range.min, Math.min(most, range.integer ? Math.floor(draw()) : draw()));
}
