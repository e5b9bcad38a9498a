// A task's limits, from the fields of a table or a graph that have those roles.
import { asNumber, asProcessors, asTime } from "../../base/fields.js";
import { asMemory, FAILURES_RANGE, parseSizes } from "../../model/json/limits.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import type { SizeRule } from "../../model/size-rule.js";
import { looksNumeric, type ToNumber } from "../text/csv-numbers.js";
import type { ReadTime } from "../text/duration.js";
import type { Field, Roles } from "./assignment.js";
import type { ReadContext } from "./context.js";
import { countsNodes, NOT_MEASURED } from "./names.js";
import { timeReaders } from "./times.js";
import { memoryUnitOf } from "./units.js";

export type ReadLimits<T> = (valueOf: (field: T) => string | undefined, place: string) => OwnLimits | undefined;

interface OtherReaders {
  readonly toAmount?: ToNumber;
  readonly readRelease?: ReadTime;
}

export function limitsReader<T extends Field>(
  roles: Roles<T>,
  toNumber: ToNumber,
  context: ReadContext,
  { toAmount = toNumber, readRelease = releaseReader(roles, toNumber, context) }: OtherReaders = {},
): ReadLimits<T> {
  const { demands } = roles;
  if (!(roles.release ?? roles.memory ?? roles.min ?? roles.max ?? roles.failures ?? demands[0])) {
    return () => undefined;
  }
  const memoryUnit = memoryUnitOf(roles.memory?.name ?? "")?.size ?? 1;
  const sizesOf = sizeRules();
  // Some fields count the GPUs of each node.
  const ofDemands = [...demands, ...roles.rest.filter(({ name }) => countsNodes(name))];
  const toSize = (text: string, at: string): number => asProcessors(toNumber(text), at);
  const toMemory = (text: string, at: string): number =>
    asMemory(Number.isNaN(toNumber(text)) ? text : toNumber(text) * memoryUnit, at);
  const toFailures = (text: string, at: string): number =>
    asNumber(looksNumeric(text) ? toNumber(text) : text, at, FAILURES_RANGE);

  return (valueOf, place) => {
    const read = (field: T | undefined, parse: (text: string, at: string) => number): number | undefined => {
      const text = field && valueOf(field);
      return text === undefined || NOT_MEASURED.test(text) ? undefined : parse(text, `${place}: ${field!.name}`);
    };
    const base = read(roles.memory, toMemory);
    const limits = {
      sizes: sizesOf(read(roles.min, toSize), read(roles.max, toSize), place),
      release: read(roles.release, (text, at) => asTime(readRelease(text, place, roles.release!.name), at)),
      memory: base === undefined ? undefined : { base, perProcessor: 0 },
      failures: read(roles.failures, toFailures),
    };
    if (demands.length === 0) return limits;
    const texts = ofDemands.map((field) => [field.name, valueOf(field)] as const);
    return context.demands.addTo(limits, [texts], place, toAmount);
  };
}

function releaseReader({ time, release }: Roles<Field>, toNumber: ToNumber, context: ReadContext): ReadTime {
  return timeReaders({ times: time ? [time] : [], release }, toNumber, context)(release);
}

/** Tasks with the same bounds share one rule. */
function sizeRules(): (min: number | undefined, max: number | undefined, place: string) => SizeRule | undefined {
  const rules = new Map<string, SizeRule>();
  return (min, max, place) => {
    if (min === undefined && max === undefined) return undefined;
    const key = `${min} ${max}`;
    if (!rules.has(key)) rules.set(key, parseSizes({ min, max }, place));
    return rules.get(key);
  };
}
