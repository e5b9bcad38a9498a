import { asNumber, asObject, child, expected, fail, isObject, type Range } from "../model/fields.js";
import { exp } from "../model/math/exp-log.js";
import { pow } from "../model/math/pow.js";
import { normal, type Random } from "../model/random.js";

const KINDS = ["uniform", "log-uniform", "log-normal"] as const;
type Kind = (typeof KINDS)[number];

/** A constant, or a draw for each task: between two ends, or log-normal with a median and the σ of its logarithm. */
export type Distribution = number | { [K in Kind]?: readonly [number, number] };

export function parseDistribution(json: unknown, place: string, range: Range): Distribution {
  if (!isObject(json)) return asNumber(json, place, range);
  const [kind, ...others] = Object.keys(asObject(json, place, KINDS)) as Kind[];
  if (kind === undefined || others.length > 0) fail(place, `give exactly one of ${KINDS.join(", ")}`);
  const at = child(place, kind);
  const pair = json[kind];
  const isNormal = kind === "log-normal";
  if (!Array.isArray(pair) || pair.length !== 2) expected(at, isNormal ? "[median, sigma]" : "[least, most]", pair);
  const first = asNumber(pair[0], `${at}[0]`, range);
  const second = asNumber(pair[1], `${at}[1]`, isNormal ? { min: 0, max: 10 } : { ...range, min: first });
  if (kind !== "uniform" && first === 0) fail(`${at}[0]`, "must be above 0");
  return { [kind]: [first, second] };
}

/** Draws stay within `range`: a log-normal draw outside it is moved to the nearer end. */
export function sampler(distribution: Distribution, range: Range, random: Random): () => number {
  if (typeof distribution === "number") return () => distribution;
  const [[kind, [a, b]]] = Object.entries(distribution);
  const end = range.integer ? b + 1 : b;
  const draw = {
    uniform: () => a + (end - a) * random(),
    "log-uniform": () => a * pow(end / a, random()),
    "log-normal": () => a * exp(b * normal(random)) + (range.integer ? 0.5 : 0),
  }[kind as Kind];
  const most = kind === "log-normal" ? (range.max ?? Number.MAX_SAFE_INTEGER) : b;
  return () => Math.max(range.min, Math.min(most, range.integer ? Math.floor(draw()) : draw()));
}
