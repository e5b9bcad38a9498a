// Fields and their roles, and the state in which the roles are being handed out.
import { looksNumeric } from "../text/csv-numbers.js";
import { parseDuration } from "../text/duration.js";
import { NOT_MEASURED, plainName, type Role } from "./names.js";

export interface Field {
  readonly name: string;
  /** Without the empty ones. */
  values(): Iterable<string>;
  /** It lies within an object of its task. It may be a demand, and gets any other role only from the user. */
  readonly isNested?: boolean;
}

interface Link<T> {
  readonly field: T;
  readonly side: "predecessors" | "successors";
}

export type Roles<T> = Partial<Record<Role, T>> & {
  /** Predecessors and successors may fill several fields. */
  readonly links: readonly Link<T>[];
  /** Those that state a task's GPUs, or its need of another named resource. See withDemands(). */
  readonly demands: readonly T[];
  /** The fields without a role. */
  readonly rest: readonly T[];
};

export function every(field: Field, holds: (value: string) => boolean): boolean {
  for (const value of field.values()) if (!NOT_MEASURED.test(value) && !holds(value)) return false;
  return true;
}

export function isNumeric(field: Field): boolean {
  return every(field, (value) => looksNumeric(value) || parseDuration(value) >= 0);
}

export class Assignment<T extends Field> {
  readonly found: Partial<Record<Role, T>>;
  readonly links: Link<T>[];
  readonly demands: T[];
  rest: T[];

  constructor({ links, demands, rest, ...found }: Roles<T>) {
    this.found = found;
    this.links = [...links];
    this.demands = [...demands];
    this.rest = [...rest];
  }

  get roles(): Roles<T> {
    return { ...this.found, links: this.links, demands: this.demands, rest: this.rest };
  }

  take(role: Role, field: T): void {
    this.found[role] ??= field;
    if (role === "predecessors" || role === "successors") this.links.push({ field, side: role });
    this.withdraw((other) => other === field);
  }

  /** The field that has the role is left over again. */
  release(role: Role): void {
    this.rest.push(this.found[role]!);
    this.found[role] = undefined;
  }

  /** Removes some of the fields that are left over, and returns them. */
  withdraw(isWanted: (field: T) => boolean): T[] {
    const wanted = this.rest.filter(isWanted);
    this.rest = this.rest.filter((field) => !wanted.includes(field));
    return wanted;
  }

  /** The fields left over whose plain names match. */
  named(pattern: RegExp): T[] {
    return this.rest.filter(({ name }) => pattern.test(plainName(name)));
  }
}
