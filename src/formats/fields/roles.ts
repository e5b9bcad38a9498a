// The one place that gives each field of a table or a graph its role. It goes by names and by --columns, never by position.
import { groupBy } from "../../base/arrays.js";
import { listed, quote } from "../../base/errors.js";
import { memoryOf } from "../../model/json/limits.js";
import { looksNumeric, NUMBER_READERS } from "../text/csv-numbers.js";
import { refuseAmbiguous, type Columns } from "./account.js";
import { Assignment, every, isNumeric, type Field, type Roles } from "./assignment.js";
import type { ReadContext } from "./context.js";
import {
  DECORATION,
  GPU,
  hasRole,
  LIKE_A_DEMAND,
  LIMITING,
  NAMES,
  NOT_A_TIME,
  OF_NODES,
  PARALLEL_TIME,
  plainName,
  roleOnRequest,
  ROLES,
  SEQUENTIAL_TIME,
  type Role,
} from "./names.js";
import { timeUnitOf } from "./units.js";
import { isMeasured } from "./variation.js";

export interface RoleOptions<T> {
  /** The roles that the format leaves open. Default: all. */
  readonly open?: readonly Role[];
  /** What the format itself takes for the time where no name says so. */
  readonly fallbackTime?: T;
  /** The times are elsewhere, such as in a column for each size. */
  readonly hasTimes?: boolean;
}

/** `cpu (min)` and `cpu_s` are times. `CPU(s)` is a plural, and `cpu_min` may be the fewest. */
function isCpuTime({ name }: Field): boolean {
  const hasUnit = timeUnitOf(name) !== undefined && !/cpu ?\(s\)|cpu.?min$/i.test(name);
  return hasUnit || NAMES.cpu[0].test(plainName(name));
}

/** A share, or an amount for each core, is not what a task needs. */
function isAmountOfMemory(field: Field): boolean {
  const isAmount = (value: string): boolean => looksNumeric(value) || memoryOf(value) >= 0;
  return !/%|(\bper |\/) ?(core|cpu|thread)/i.test(field.name) && every(field, isAmount);
}

/** A field of such a name with other values, such as dates for releases, is left out, with a warning. */
const FITS: Partial<Record<Role, (field: Field) => boolean>> = {
  release: isNumeric,
  min: isNumeric,
  max: isNumeric,
  speedup: isNumeric,
  cpu: (field) => isCpuTime(field) && isNumeric(field),
  memory: isAmountOfMemory,
};

const ENDS = ["source", "target"] as const;

export function assignRoles<T extends Field>(
  fields: readonly T[],
  context: ReadContext,
  { open = ROLES, fallbackTime, hasTimes }: RoleOptions<T> = {},
): Roles<T> {
  const assignment = new Assignment<T>({ links: [], demands: [], rest: fields });
  takeChosen(assignment, open, context);
  const given = { ...assignment.found };
  const nested = assignment.withdraw(({ isNested }) => isNested === true);

  // Either end alone is more likely something else, such as the source of a measurement.
  const hasEnds = ENDS.every((end) => given[end] ?? assignment.rest.some(({ name }) => hasRole(end, name)));
  const isWanted = (role: Role): boolean => {
    if (!open.includes(role) || given[role]) return false;
    if (role === "source" || role === "target") return hasEnds;
    if (role === "time") return !hasTimes && !given.speedup;
    // A kind that the user has named is the key, unless a field is plainly the id.
    return role !== "id" || !given.kind || assignment.named(NAMES.id[0]).length > 0;
  };
  for (const role of Object.keys(NAMES) as Role[]) if (isWanted(role)) takeByName(assignment, role);

  const { found } = assignment;
  if (isWanted("time") && found.time && found.processors) preferParallelTime(assignment);
  const lacksTime = isWanted("time") && !found.time && !found.speedup && !context.hasOtherTimes && !hasEnds;
  if (lacksTime) guessTime(assignment, fallbackTime);
  // Beside a time, a speedup is a figure derived from it.
  if (found.time && found.speedup && !given.speedup) assignment.release("speedup");
  return { ...assignment.roles, rest: [...assignment.rest, ...nested] };
}

/** What --columns names. One field may get several roles. */
function takeChosen<T extends Field>(assignment: Assignment<T>, open: readonly Role[], context: ReadContext): void {
  const fields = assignment.rest;
  // Several fields may be demands or repeats, so those have lists of their own.
  for (const role of open.filter((each) => each !== GPU && each !== "repeat")) {
    const field = context.chosen(role, fields);
    if (field) assignment.take(role, field);
  }
  if (open.includes(GPU)) assignment.demands.push(...assignment.withdraw(({ name }) => context.demands.isChosen(name)));
}

/** The best kind of name that any field has settles the role. */
function takeByName<T extends Field>(assignment: Assignment<T>, role: Role): void {
  for (const pattern of NAMES[role]) {
    const named = assignment.named(pattern).filter((field) => FITS[role]?.(field) ?? true);
    if (named.length === 0) continue;
    if (role === "predecessors" || role === "successors") {
      for (const field of named) assignment.take(role, field);
    } else {
      const numeric = role === "time" && named.length > 1 ? named.filter(isNumeric) : [];
      assignment.take(role, only(role, numeric.length > 0 ? numeric : named));
    }
    return;
  }
}

/** A row's time is that on its processors. The sequential time beside it is only what speedups refer to. */
function preferParallelTime<T extends Field>(assignment: Assignment<T>): void {
  const { time, speedup } = assignment.found;
  if (!SEQUENTIAL_TIME.test(plainName(time!.name))) return;
  const parallel = assignment.named(PARALLEL_TIME).filter(isNumeric);
  if (parallel.length > 0) {
    assignment.release("time");
    assignment.take("time", only("time", parallel));
    return;
  }
  const others = assignment.named(/time/).filter((field) => isNumeric(field) && isMeasured(field.name));
  const readings: Columns[] = others.map(({ name }) => ({ time: name }));
  if (speedup) readings.push({ speedup: speedup.name });
  if (readings.length === 0) return;
  const doubt = `${quote(time!.name)} could be the time on one processor, and not on those of its row`;
  refuseAmbiguous("", doubt, [...readings, { time: time!.name }]);
}

/** No name says which field is the time, so it is the only number, unless all are known to be something else. */
function guessTime<T extends Field>(assignment: Assignment<T>, fallback: T | undefined): void {
  if (fallback) return assignment.take("time", fallback);
  const isAny = ({ name }: T, ...patterns: RegExp[]): boolean => patterns.some((each) => each.test(plainName(name)));
  const numbers = assignment.rest.filter((field) => !isAny(field, DECORATION, OF_NODES) && isNumeric(field));
  if (!numbers.every((field) => isAny(field, NOT_A_TIME, LIMITING))) assignment.take("time", only("time", numbers));
}

function only<T extends Field>(role: Role, candidates: readonly T[]): T {
  if (candidates.length === 1) return candidates[0];
  const names = candidates.map(({ name }) => name);
  const also = role === "time" ? " (--time-attribute names it too)" : "";
  const readings = names.map((name) => ({ [role]: name }));
  refuseAmbiguous("", `the ${role} could be any of ${listed(names, 12)}${also}`, readings);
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
