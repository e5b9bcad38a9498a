import { asFilledList, asNumber, asObject, child, expected, fail, isObject, type Range } from "../base/fields.js";
import { exp } from "../base/math/exp-log.js";
import { logTo, pow } from "../base/math/pow.js";
import { below, normal, type Random } from "../base/random.js";

const KINDS = ["uniform", "log-uniform", "log-normal", "choice", "daggen"] as const;
type Kind = (typeof KINDS)[number];

/**
 * A constant, or a draw for each task: between two ends, log-normal with a median and the σ of its logarithm,
 * one of a list, or DAGGEN's costs.
 */
export type Distribution =
  | number
  | ({ [K in "uniform" | "log-uniform" | "log-normal"]?: readonly [number, number] } & {
      choice?: readonly number[];
      daggen?: object;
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
    return (range.max ?? 0) > 1e6 ? { daggen: asObject(json.daggen, at, []) } : fail(at, "this draws times only");
  }
  const pair = json[kind];
  const isNormal = kind === "log-normal";
  if (!Array.isArray(pair) || pair.length !== 2) expected(at, isNormal ? "[median, sigma]" : "[least, most]", pair);
  const first = asNumber(pair[0], `${at}[0]`, range);
  const second = asNumber(pair[1], `${at}[1]`, isNormal ? { min: 0, max: 10 } : { ...range, min: first });
  if (kind !== "uniform" && first <= 0) fail(`${at}[0]`, "must be above 0");
  return { [kind]: [first, second] };
}

/** A stencil, a sort or a product on matrices of side z, in seconds at 1e9 flops a second. */
function daggenCost(random: Random): number {
  const [z, a] = [1024 * (2 + below(random, 9)), 64 + 448 * random()];
  return [a * z * z, 2 * a * z * z * logTo(2, z), z * z * z][below(random, 3)] / 1e9;
}

/** Draws stay within `range`: a log-normal draw outside it is moved to the nearer end. */
export function sampler(distribution: Distribution, range: Range, random: Random): () => number {
  if (typeof distribution === "number") return () => distribution;
  const { choice, daggen } = distribution;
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
