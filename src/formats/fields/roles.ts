// The one place that gives each field of a table or a graph its role. It goes by names and by --columns, never by position.
import { groupBy } from "../../base/arrays.js";
import { listed, quote } from "../../base/errors.js";
import { asNumber, asProcessors, asTime } from "../../base/fields.js";
import { asMemory, FAILURES_RANGE, memoryOf, parseSizes } from "../../model/json/limits.js";
import type { SizeRule } from "../../model/size-rule.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import { looksNumeric, NUMBER_READERS } from "../text/csv-numbers.js";
import { parseDuration, timeReader } from "../text/duration.js";
import { refuseAmbiguous } from "./account.js";
import type { ReadContext } from "./context.js";
import {
  countsNodes,
  DECORATION,
  GPU,
  hasRole,
  LIKE_A_DEMAND,
  LIMITING,
  memoryUnitOf,
  NAMES,
  NOT_A_TIME,
  NOT_MEASURED,
  plainName,
  roleOnRequest,
  ROLES,
  type Role,
} from "./names.js";

export interface Field {
  readonly name: string;
  /** Without the empty ones. */
  values(): Iterable<string>;
  /** It lies within an object of its task. It may be a demand, and gets any other role only from the user. */
  readonly isNested?: boolean;
}

export type Roles<T> = Partial<Record<Role, T>> & {
  /** Predecessors and successors may fill several fields. */
  readonly links: readonly { readonly field: T; readonly side: "predecessors" | "successors" }[];
  /** Those that state a task's GPUs, or its need of another named resource. See withDemands(). */
  readonly demands: readonly T[];
  /** The fields without a role. */
  readonly rest: readonly T[];
};

export interface RoleOptions<T> {
  /** The roles that the format leaves open. Default: all. */
  readonly open?: readonly Role[];
  /** What the format itself takes for the time where no name says so. */
  readonly fallbackTime?: T;
  /** The times are elsewhere, such as in a column for each size. */
  readonly hasTimes?: boolean;
}

export function every(field: Field, holds: (value: string) => boolean): boolean {
  for (const value of field.values()) if (!NOT_MEASURED.test(value) && !holds(value)) return false;
  return true;
}

export const isNumeric = (field: Field): boolean =>
  every(field, (value) => looksNumeric(value) || parseDuration(value) >= 0);

/** A field of such a name with other values, such as dates for releases, is left out, with a warning. */
const FITS: Partial<Record<Role, (field: Field) => boolean>> = {
  ...{ release: isNumeric, min: isNumeric, max: isNumeric, cpu: isNumeric, speedup: isNumeric },
  memory: (field) => every(field, (value) => looksNumeric(value) || memoryOf(value) >= 0),
};

export function assignRoles<T extends Field>(
  fields: readonly T[],
  context: ReadContext,
  options: RoleOptions<T> = {},
): Roles<T> {
  const { open = ROLES, fallbackTime, hasTimes } = options;
  const [found, links] = [{} as Partial<Record<Role, T>>, [] as Roles<T>["links"][number][]];
  let rest = [...fields];
  const take = (role: Role, field: T): void => {
    found[role] ??= field;
    if (role === "predecessors" || role === "successors") links.push({ field, side: role });
    rest = rest.filter((other) => other !== field);
  };
  for (const role of open.filter((each) => each !== GPU && each !== "repeat")) {
    const field = context.chosen(role, fields);
    if (field) take(role, field);
  }
  const given = { ...found };
  const demands = open.includes(GPU) ? rest.filter(({ name }) => context.demands.isChosen(name)) : [];
  const nested = rest.filter((field) => field.isNested && !demands.includes(field));
  rest = rest.filter((field) => !demands.includes(field) && !nested.includes(field));
  const only = (role: Role, candidates: readonly T[]): T => {
    const names = candidates.map(({ name }) => name);
    if (names.length === 1) return candidates[0];
    const also = role === "time" ? " (--time-attribute names it too)" : "";
    refuseAmbiguous(
      "",
      `the ${role} could be any of ${listed(names, 12)}${also}`,
      names.map((name) => ({ [role]: name })),
    );
  };
  // Either end alone is more likely something else, such as the source of a measurement.
  const hasEnds = (["source", "target"] as const).every(
    (end) => given[end] ?? rest.some(({ name }) => hasRole(end, name)),
  );
  for (const role of (Object.keys(NAMES) as Role[]).filter((each) => open.includes(each) && !given[each])) {
    if ((role === "time" && (hasTimes || given.speedup)) || (!hasEnds && (role === "source" || role === "target"))) {
      continue;
    }
    if (role === "id" && given.kind && rest.every(({ name }) => !NAMES.id[0].test(plainName(name)))) continue;
    for (const pattern of NAMES[role]) {
      const named = rest.filter((field) => pattern.test(plainName(field.name)) && (FITS[role]?.(field) ?? true));
      if (named.length === 0) continue;
      const numeric = role === "time" && named.length > 1 ? named.filter(isNumeric) : [];
      if (role === "predecessors" || role === "successors") for (const field of named) take(role, field);
      else take(role, only(role, numeric.length > 0 ? numeric : named));
      break;
    }
  }
  if (open.includes("time") && !found.time && !found.speedup && !hasTimes && !context.hasOtherTimes && !hasEnds) {
    const numbers = rest.filter((field) => !DECORATION.test(plainName(field.name)) && isNumeric(field));
    const isOther = ({ name }: T): boolean => NOT_A_TIME.test(plainName(name)) || LIMITING.test(plainName(name));
    if (fallbackTime) take("time", fallbackTime);
    else if (!numbers.every(isOther)) take("time", only("time", numbers));
  }
  // Beside a time, a speedup is a figure derived from it.
  if (found.time && found.speedup && !given.speedup) [rest, found.speedup] = [[...rest, found.speedup], undefined];
  return { ...found, links, demands, rest: [...rest, ...nested] };
}

/**
 * Every other role goes first, since `resources.runtime` may well be the time. So this comes last, and takes only from
 * the fields that are left over. `judged` gives the part of a field that tells what it holds.
 */
export function withDemands<T extends Field>(
  roles: Roles<T>,
  context: ReadContext,
  judged: (field: T) => Field = (field) => field,
): Roles<T> {
  const taken = roles.rest.filter((field) => context.demands.takes(field.name, judged(field).values(), NUMBER_READERS));
  const rest = roles.rest.filter((field) => !taken.includes(field));
  for (const field of rest) {
    const role = roleOnRequest(field.name);
    const mayBeDemand = LIKE_A_DEMAND.test(plainName(field.name)) && every(judged(field), looksNumeric);
    if (role ?? mayBeDemand) context.account.suggest(field.name, role ?? "resources.NAME");
  }
  return { ...roles, demands: [...roles.demands, ...taken], rest };
}

/** Enters the roles in the account, and says which field has the times unless that is beyond doubt. */
export function accountFor<T extends Field>(fields: readonly T[], roles: Roles<T>, { account }: ReadContext): void {
  account.see(fields.map(({ name }) => name));
  account.use(Object.fromEntries(ROLES.map((role) => [role, roles[role]?.name])));
  for (const [side, links] of groupBy(roles.links, (link) => link.side)) {
    account.use({ [side]: links.map(({ field }) => field.name) });
  }
}

/** Says which was taken, unless the user has. */
export function announceTime(name: string, { columns, warn }: ReadContext): void {
  if (columns.time === undefined) warn(`took the times from ${quote(name)}; --time-attribute chooses another`);
}

/** A task's limits from the fields that have those roles. */
export function limitsReader<T extends Field>(
  roles: Roles<T>,
  toNumber: (text: string) => number,
  context: ReadContext,
  toAmount = toNumber,
): (valueOf: (field: T) => string | undefined, place: string) => OwnLimits | undefined {
  const { demands } = roles;
  if (!(roles.release ?? roles.memory ?? roles.min ?? roles.max ?? roles.failures ?? demands[0])) {
    return () => undefined;
  }
  const [readTime, rules] = [timeReader(toNumber), new Map<string, SizeRule>()];
  // Some fields count the GPUs of each node.
  const ofDemands = [...demands, ...roles.rest.filter(({ name }) => countsNodes(name))];
  return (valueOf, place) => {
    const read = <V>(field: T | undefined, parse: (text: string, at: string) => V): V | undefined => {
      const text = field && valueOf(field);
      return text === undefined || NOT_MEASURED.test(text) ? undefined : parse(text, `${place}: ${field!.name}`);
    };
    const [min, max] = [roles.min, roles.max].map((field) =>
      read(field, (text, at) => asProcessors(toNumber(text), at)),
    );
    const key = `${min} ${max}`;
    const base = read(roles.memory, (text, at) =>
      asMemory(Number.isNaN(toNumber(text)) ? text : toNumber(text) * memoryUnitOf(roles.memory!.name), at),
    );
    const limits = {
      sizes: (min ?? max) ? (rules.get(key) ?? rules.set(key, parseSizes({ min, max }, place)).get(key)) : undefined,
      release: read(roles.release, (text, at) => asTime(readTime(text, place, roles.release!.name), at)),
      memory: base === undefined ? undefined : { base, perProcessor: 0 },
      failures: read(roles.failures, (text, at) =>
        asNumber(looksNumeric(text) ? toNumber(text) : text, at, FAILURES_RANGE),
      ),
    };
    if (demands.length === 0) return limits;
    const texts = ofDemands.map((field) => [field.name, valueOf(field)] as const);
    return context.demands.addTo(limits, [texts], place, toAmount);
  };
}
