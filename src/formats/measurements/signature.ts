// A tool's table is read as that tool's, or refused. So it must be known even when the columns that matter are missing.
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { hasRole, isTimeName, plainName, ROLES, sideOf } from "../fields/names.js";
import { namesSize } from "../tables/header.js";
import { indexOfField, type Records } from "./records.js";

/** The columns that a tool writes, by how much they tell. */
export interface Signature {
  /** The sets of columns that its usual output has. */
  readonly proofs: readonly (readonly string[])[];
  /** Names that nobody else would think of, in any spelling. */
  readonly coined: readonly string[];
  /** Names that point to the tool only if they are spelled just so: `JobID`, but not `job_id`. */
  readonly spelled?: readonly string[];
  /** Its other columns, which any table may have. */
  readonly common: readonly string[];
  /** The columns of which it has a whole family. */
  readonly family?: RegExp;
  /** The column that says which jobs failed. Read as a general table, those would count. */
  readonly outcome?: string;
}

/** Fewer of a tool's names than this may meet by chance. */
const LEAST_KNOWN = 3;

export function namesOf({ proofs, coined, spelled = [], common }: Signature): string[] {
  return [...proofs.flat(), ...coined, ...spelled, ...common];
}

export function bearsSignature(header: readonly string[], signature: Signature): boolean {
  // Every table comes by here, with up to thousands of columns, so the usual "no" must be cheap.
  const plain = new Set(header.filter((cell) => !/^\d/.test(cell)).map(plainName));
  const has = (name: string): boolean => plain.has(plainName(name)) && indexOfField(header, name) >= 0;
  const isProven = signature.proofs.some((proof) => proof.every(has));
  const coined = signature.coined.filter(has).length;
  const isMarked = coined > 0 || signature.spelled?.some((name) => header.includes(name)) === true;
  if (!isProven && !isMarked) return false;

  // What speaks for a table of the user's own is a column that the tool never writes, and that a table would use.
  const strangers = strangersIn(header, signature);
  const hasEdges = strangers.some((name) => sideOf(name) !== undefined);
  const hasOwnRole = strangers.some((name) => ROLES.some((role) => hasRole(role, name)));
  const hasOutcome = signature.outcome !== undefined && has(signature.outcome);
  if (isProven) return coined > 0 || (isMarked || hasOutcome ? !hasEdges : !hasOwnRole);
  if (hasEdges || strangers.some(holdsTimes)) return false;
  if (coined > 1) return true;
  const known = header.filter(Boolean).length - strangers.length;
  const mayBeAdded = coined > 0 ? !hasOwnRole && known > strangers.length : strangers.length === 0;
  return known >= LEAST_KNOWN && mayBeAdded;
}

function holdsTimes(name: string): boolean {
  return isTimeName(name) || namesSize(name);
}

/** For a file whose format the user has stated, this is enough to find the header. */
export function hasNamesOf(header: readonly string[], signature: Signature): boolean {
  return header.filter(Boolean).length - strangersIn(header, signature).length > 1;
}

/** The columns that are not the tool's. */
export function strangersIn(header: readonly string[], signature: Signature): string[] {
  const names = namesOf(signature);
  return header.filter((name) => name !== "" && indexOfField(names, name) < 0 && !signature.family?.test(name));
}

/** It suggests the first of the `substitutes` that the file has. */
export function refuseWithoutTime({ fields }: Records, usual: string, substitutes: readonly string[]): never {
  const other = substitutes.find((name) => indexOfField(fields, name) >= 0);
  const remedy = other === undefined ? "" : `; --time-attribute ${other} takes that column in its place`;
  return fail("", `there is no column ${quote(usual)}, which holds the times${remedy}`);
}
