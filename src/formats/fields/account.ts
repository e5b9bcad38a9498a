// Every field and every row of a file is either used or listed here as left out.
import { listed, plural, type Warn } from "../../base/errors.js";
import { asChoice, asObject, asText, expected, fail } from "../../base/fields.js";
import { LIMITS } from "../../base/limits.js";
import { shellCommand } from "../text/shell.js";
import { ALWAYS_LIMITING, LIMITING, plainName, ROLES, type Role } from "./names.js";

export type Columns = Readonly<Partial<Record<Role, string>>>;

/** `role=field,role=field`, or the same as an object. */
export function parseColumns(json: unknown, place: string): Columns {
  const pairs =
    typeof json === "string"
      ? json
          .split(/,(?=\s*\w+\s*=)/)
          .map((pair) => /^\s*(\w+)\s*=([^]+)$/.exec(pair)?.slice(1) ?? expected(place, "role=field", pair))
      : Object.entries(asObject(json, place));
  return Object.fromEntries(
    pairs.map(([role, field]) => [asChoice(role, place, "role", ROLES), asText(field, place).trim()]),
  );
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

export class Account {
  /** From role to field. */
  readonly used: Record<string, string> = {};
  /** A tool's record of a run, whose other fields tell what happened and limit nothing. */
  isRecord = false;
  /** Sentences on the rows that were left out. */
  readonly leftOut: string[] = [];
  private readonly seen = new Set<string>();
  private readonly taken = new Set<string>();

  constructor(private readonly warn: Warn) {}

  get ignored(): string[] {
    return [...this.seen].filter((field) => !this.taken.has(field.toLowerCase()));
  }

  see(fields: Iterable<string>): void {
    for (const field of fields) {
      if (field !== "" && this.seen.size < LIMITS["attributes in a graph"]) this.seen.add(field);
    }
  }

  /** Of the names that the format gives each role, those that the file has. */
  use(map: Record<string, string | readonly string[] | undefined>): void {
    const present = new Map([...this.seen].map((field) => [field.toLowerCase(), field]));
    for (const [role, names] of Object.entries(map)) {
      const fields = [names ?? []]
        .flat()
        .flatMap((name) => (this.seen.has(name) ? name : (present.get(name.toLowerCase()) ?? [])));
      for (const field of fields) this.taken.add(field.toLowerCase());
      if (fields.length > 0) this.used[role] = fields.join(", ");
    }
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

  /** Once the file is read. */
  close(): void {
    const names = this.isRecord ? ALWAYS_LIMITING : LIMITING;
    const limiting = this.ignored.filter((field) => names.test(plainName(field)));
    if (limiting.length > 0) this.warn(`ignored ${listed(limiting, 10)}, which may limit the real schedule`);
  }
}
