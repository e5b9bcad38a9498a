// The one rule that finds a task's time among its attributes or columns.
import { listed, quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import type { ReadContext } from "./builder.js";

/** Without letter case, separators, or a unit in brackets. */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[([].*/, "")
    .replace(/[^\p{L}\d]/gu, "");
}

const UNIT = "(in)?(s|secs?|seconds|ms|millis(econds)?|us|ns|min(ute)?s?|h|hours|days|weeks)?";
const OF_WHAT =
  "(exec(ution)?|run(ning)?|proc(ess(ing)?)?|comp(ute|utation)?|wall(clock)?|elapsed|real|cpu|task|job|activity|service|seq(uential)?|serial)?";

/** From the best kind of name to the weakest. */
const TIERS = [
  new RegExp(
    `^(avg|average|mean|median|estimated|est|expected)?(${OF_WHAT}(time|duration)|wcet|exec|elapsed|dur|seconds)${UNIT}$`,
  ),
  /^((task|node|comp(ute|utation)?|exec(ution)?)?(size|weight|cost|work(load)?|load)|[gm]?flops?|computation|comp|cycles|instructions)$/,
  /^c$/,
];

/** These only name or draw a node. */
const DECORATION =
  /^(id|name|key|index|x?label|kind|type|category|alpha|width|height|fontsize|penwidth|peripheries|sides|margin|orientation|distortion|skew|fixedsize|(fill|font)?color|group|sortv|pos|[xyzrgb]|allot.*)$/;

/** Numbers, but not of time spent. */
const NOT_A_TIME =
  /^(rank|level|layer|depth|order|priority|period|.*deadline|release.*|arrival.*|offset|(start|finish|end)(time)?|mem(ory)?|ram|processors?|cores?|cpus?|threads|speedup|efficiency)$/;

export function isTimeName(name: string): boolean {
  return TIERS.slice(0, 2).some((tier) => tier.test(plainName(name)));
}

export interface Attribute {
  readonly name: string;
  /** Whether every value that it has is a number. */
  isNumeric(): boolean;
}

/**
 * Undefined if there are no times. `attributes` are those that have a value. `fallback` is what the format itself takes
 * for the time where no name says so.
 */
export function findTime<T extends Attribute>(
  attributes: readonly T[],
  context: ReadContext,
  fallback?: T,
): T | undefined {
  const { timeAttribute, hasOtherTimes } = context;
  const names = (some: readonly T[]): string =>
    listed(
      some.map(({ name }) => name),
      12,
    );
  if (timeAttribute !== undefined) {
    const matching = (spell: (name: string) => string): T | undefined =>
      attributes.find(({ name }) => spell(name) === spell(timeAttribute));
    const found = matching(String) ?? matching((name) => name.toLowerCase()) ?? matching(plainName);
    return (
      found ??
      fail(
        "",
        `no task has the attribute ${quote(timeAttribute)}${attributes.length > 0 ? `; they have ${names(attributes)}` : ""}`,
      )
    );
  }
  const only = (candidates: readonly T[]): T =>
    candidates.length === 1
      ? candidates[0]
      : fail(
          "",
          `the time could be any of ${names(candidates)}; choose with --time-attribute ("timeAttribute" in a scenario)`,
        );
  for (const tier of TIERS) {
    const candidates = attributes.filter(({ name }) => tier.test(plainName(name)));
    const numeric = candidates.filter((candidate) => candidate.isNumeric());
    if (candidates.length > 0) return only(numeric.length > 0 && candidates.length > 1 ? numeric : candidates);
  }
  if (hasOtherTimes) return undefined;
  if (fallback) return fallback;
  const numbers = attributes.filter(
    (attribute) => !DECORATION.test(plainName(attribute.name)) && attribute.isNumeric(),
  );
  return numbers.every(({ name }) => NOT_A_TIME.test(plainName(name))) ? undefined : only(numbers);
}

/** Says which was taken, unless the user has. */
export function announceTime(name: string, { timeAttribute, warn }: ReadContext): void {
  if (timeAttribute === undefined) warn(`took the times from ${quote(name)}; --time-attribute chooses another`);
}
