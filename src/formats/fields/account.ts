// Every field and every row of a file is either used or listed here as left out.
import { listed, plural, quote, type Warn } from "../../base/errors.js";
import { asChoice, asObject, asText, expected, fail } from "../../base/fields.js";
import { LIMITS } from "../../base/limits.js";
import { asResourceName } from "../../model/json/limits.js";
import { shellCommand } from "../text/shell.js";
import { ALWAYS_LIMITING, foldCase, mayLimit, plainName, roleOfResource, ROLES, type ChosenRole } from "./names.js";
import type { Settings } from "./variation.js";

/** The field of a file that has each role, such as `{ time: "seconds" }`. */
export type Columns = Readonly<Partial<Record<ChosenRole, string>>>;

const ROLE = String.raw`\s*(?:resources\.[^\s=,]+|\w+)\s*`;
const BEFORE_PAIR = new RegExp(`,(?=${ROLE}=)`);
const PAIR = new RegExp(`^(${ROLE})=([^]+)$`);

/** `role=field,role=field`, or the same as an object. Several fields may be repeats: `repeat=run,host`. */
export function parseColumns(json: unknown, place: string): Columns {
  const pairs =
    typeof json === "string"
      ? json.split(BEFORE_PAIR).map((pair) => PAIR.exec(pair)?.slice(1) ?? expected(place, "role=field", pair))
      : Object.entries(asObject(json, place));
  const columns: Partial<Record<ChosenRole, string>> = {};
  for (const [key, value] of pairs) {
    const role = asRole(key.trim(), place);
    const field = asText(value, place).trim();
    columns[role] = role === "repeat" && columns.repeat ? `${columns.repeat},${field}` : field;
  }
  return columns;
}

function asRole(role: string, place: string): ChosenRole {
  const resource = /^resources\.(.+)$/.exec(role)?.[1];
  if (resource !== undefined) return roleOfResource(asResourceName(resource, place));
  return asChoice(role, place, "role", [...ROLES, "resources.NAME"] as const);
}

/** The flag that picks one reading. */
export function columnsFlag(columns: Columns): string {
  return shellCommand([
    "--columns",
    Object.entries(columns)
      .map((pair) => pair.join("="))
      .join(","),
  ]);
}

export function refuseAmbiguous(place: string, doubt: string, readings: readonly Columns[]): never {
  fail(place, `${doubt}; choose with ${readings.slice(0, 6).map(columnsFlag).join(" or ")} ("columns" in a scenario)`);
}

const MOST_REMEDIES = 3;

export class Account {
  /** From role to field. */
  readonly used: Record<string, string> = {};
  /** A tool's record of a run, whose other fields tell what happened and limit nothing. */
  isRecord = false;
  /** Sentences on the rows that were left out. */
  readonly leftOut: string[] = [];
  /** The fields in which repeats must agree, also with those in other files. */
  settings?: Settings;
  private readonly seen = new Set<string>();
  private readonly taken = new Set<string>();
  private readonly suggestions = new Map<string, ChosenRole>();

  constructor(private readonly warn: Warn) {}

  get fields(): string[] {
    return [...this.seen];
  }

  get ignored(): string[] {
    return [...this.seen].filter((field) => !this.taken.has(foldCase(field)));
  }

  see(fields: Iterable<string>): void {
    for (const field of fields) {
      if (field !== "" && this.seen.size < LIMITS["attributes in a graph"]) this.seen.add(field);
    }
  }

  /** Of the names that the format gives each role, those that the file has. */
  use(map: Record<string, string | readonly string[] | undefined>): void {
    const present = new Map([...this.seen].map((field) => [foldCase(field), field]));
    for (const [role, names] of Object.entries(map)) {
      const given = typeof names === "string" ? [names] : (names ?? []);
      const found = given.map((name) => (this.seen.has(name) ? name : present.get(foldCase(name))));
      const fields = found.filter((field) => field !== undefined);
      for (const field of fields) this.taken.add(foldCase(field));
      if (fields.length > 0) this.used[role] = fields.join(", ");
    }
  }

  /** Further fields for a role. */
  add(role: string, fields: readonly string[]): void {
    const added = fields.filter((field) => field !== "" && !this.taken.has(foldCase(field)));
    if (added.length === 0) return;
    for (const field of added) this.taken.add(foldCase(field));
    this.used[role] = [this.used[role] ?? [], added].flat().join(", ");
  }

  /** For a format whose fields have places and no names, or that always has the same. */
  state(used: Record<string, string>, ignored: readonly string[] = []): void {
    this.see([...Object.values(used), ...ignored]);
    this.use(used);
  }

  leaveOut(count: number, noun: string, why: string): void {
    if (count === 0) return;
    this.leftOut.push(`${plural(count, noun)} ${why}`);
    this.warn(`left out ${this.leftOut.at(-1)}`);
  }

  /** A role that --columns could give a field, for the warning that it is ignored. */
  suggest(field: string, role: ChosenRole): void {
    this.suggestions.set(field, role);
  }

  /** Once the file is read. */
  close(): void {
    const limiting = this.ignored.filter((field) =>
      this.isRecord ? ALWAYS_LIMITING.test(plainName(field)) : mayLimit(field),
    );
    if (limiting.length === 0) return;
    const remedies = limiting.flatMap((field) => this.remedyFor(field) ?? []).slice(0, MOST_REMEDIES);
    this.warn([`ignored ${listed(limiting, 10)}, which may limit the real schedule`, ...remedies].join("; "));
  }

  private remedyFor(field: string): string | undefined {
    const role = this.suggestions.get(field);
    if (role === undefined) return undefined;
    const flag = columnsFlag({ [role]: field });
    return role.startsWith("resources.")
      ? `if ${quote(field)} is what a task needs of a resource, give ${flag}`
      : `${flag} reads ${quote(field)}`;
  }
}
