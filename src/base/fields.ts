// Checks of parsed JSON. They run once a task on million-task files, and word each fault for the user.
import { closest, distance } from "fastest-levenshtein";
import { InputError, quote, within } from "./errors.js";
import { checkLimit, TIME_RANGE } from "./limits.js";

/** An object whose keys are checked only when it is used. */
export type Fields = Record<string, unknown>;

export interface Range {
  readonly min: number;
  readonly max?: number;
  readonly integer?: boolean;
}

export function fail(place: string, cause: string): never {
  throw new InputError(place ? `${place}: ${cause}` : cause);
}

export function child(place: string, key: string): string {
  return place ? `${place}.${key}` : key;
}

export function expected(place: string, wanted: string, found: unknown): never {
  fail(place, found === undefined ? `missing; expected ${wanted}` : `expected ${wanted}, found ${describe(found)}`);
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return value.length > 0 ? `a list of ${value.length}` : "an empty list";
  return isObject(value) ? "an object" : String(value);
}

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The one of `known` that `name` may be a slip for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const short = name.slice(0, 60).toLowerCase();
  const nearest = closest(short, known);
  return distance(short, nearest) <= Math.max(2, nearest.length / 2) ? nearest : undefined;
}

/** Complains of a name that is not among `known`, and suggests the nearest. */
function unknownName(place: string, kind: string, name: string, known: readonly string[]): never {
  const nearest = nearestName(name, known);
  const choices = known.length > 0 ? `Known: ${known.join(", ")}` : "There are none here";
  fail(
    place,
    `unknown ${kind} ${quote(name)}${nearest !== undefined ? `; did you mean ${quote(nearest)}?` : "."} ${choices}`,
  );
}

/** An object, with no keys but `keys` if they are given. */
export function asObject(value: unknown, place: string, keys?: readonly string[]): Fields {
  if (!isObject(value)) expected(place, "an object", value);
  if (keys) for (const key in value) if (!keys.includes(key)) unknownName(place, "key", key, keys);
  return value;
}

export function asList(value: unknown, place: string): unknown[] {
  return Array.isArray(value) ? value : expected(place, "a list", value);
}

export function asFilledList(value: unknown, place: string): unknown[] {
  return Array.isArray(value) && value.length > 0 ? value : expected(place, "a list of at least one entry", value);
}

/** Text, for which a number may stand. */
export function asText(value: unknown, place: string): string {
  if (typeof value === "number" && Number.isFinite(value)) return String(value);
  return typeof value === "string" && value !== "" ? value : expected(place, "some text", value);
}

export function asChoice<T extends string>(value: unknown, place: string, kind: string, choices: readonly T[]): T {
  if (typeof value !== "string") expected(place, `one of ${choices.join(", ")}`, value);
  return choices.find((choice) => choice === value) ?? unknownName(place, kind, value, choices);
}

export function asBoolean(value: unknown, place: string): boolean {
  return typeof value === "boolean" ? value : expected(place, "true or false", value);
}

export function optional<T>(value: unknown, place: string, parse: (value: unknown, place: string) => T): T | undefined {
  return value === undefined ? undefined : parse(value, place);
}

export function describeRange({ min, max, integer }: Range): string {
  const kind = integer ? "a whole number" : "a finite number";
  if (max !== undefined) return `${kind} from ${min} to ${max}`;
  return min === -Infinity ? kind : `${kind} of at least ${min}`;
}

export function asNumber(value: unknown, place: string, range: Range): number {
  const { min, max = Infinity, integer } = range;
  const isNumber = typeof value === "number" && (integer ? Number.isInteger(value) : Number.isFinite(value));
  return isNumber && value >= min && value <= max ? value + 0 : expected(place, describeRange(range), value);
}

export function isTime(value: number): boolean {
  return value === 0 || (value >= TIME_RANGE.least && value <= TIME_RANGE.most);
}

export function asTime(value: unknown, place: string): number {
  if (typeof value !== "number" || !Number.isFinite(value) || value < 0) {
    expected(place, "a time that is finite and not negative", value);
  }
  if (!isTime(value)) {
    fail(
      place,
      `${value === Number.MIN_VALUE ? "so small a time" : value} is past the limit: a time is 0 or from ${TIME_RANGE.least} to ${TIME_RANGE.most}`,
    );
  }
  return value + 0;
}

export function asProcessors(value: unknown, place: string): number {
  const processors = asNumber(value, place, { min: 1, integer: true });
  within(place, () => checkLimit("processors", processors));
  return processors;
}

/** The one format version that instances and scenarios have had. */
export const FORMAT_VERSION = 1;

export function checkVersion(version: unknown): void {
  if (version !== undefined && version !== FORMAT_VERSION) {
    fail("version", `this release reads format version ${FORMAT_VERSION}, found ${describe(version)}`);
  }
}
