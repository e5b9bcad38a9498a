// The rows of a tool's output as records of named fields, whether it wrote a table or JSON.
import { decimalOf } from "../../base/decimal.js";
import { valueAt, type Entry } from "../../base/entries.js";
import { quote, type Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { ReadContext } from "../fields/context.js";
import type { Texts } from "../fields/demands.js";
import { NOT_MEASURED, TOTAL, type Role } from "../fields/names.js";
import { numberReader } from "../text/csv-numbers.js";
import { MOST_TITLE_ROWS, type CsvRow, type Sheet } from "../text/csv-rows.js";

export interface Rec {
  readonly place: string;
  /** Undefined where it is missing. */
  text(field: string): string | undefined;
  /** Refuses what `parse` makes NaN of. */
  number(field: string, parse?: (text: string) => number): number | undefined;
}

export interface Records {
  readonly fields: readonly string[];
  readonly rows: readonly Rec[];
}

const loose = (name: string): string => name.toLowerCase().replace(/[ _]/g, "");
const UNIT = /^([([][^\d]{1,12}[)\]]|m?s|%|[kmg]i?b|-)$/i;

function recordOf(
  place: string,
  valueOf: (field: string) => string | undefined,
  toNumber: (text: string) => number,
): Rec {
  const text = (field: string): string | undefined =>
    NOT_MEASURED.test(valueOf(field) ?? "") ? undefined : valueOf(field);
  return {
    place,
    text,
    number(field, parse) {
      const given = text(field);
      if (given === undefined) return undefined;
      const plain = toNumber(given);
      const value = parse ? parse(Number.isNaN(plain) ? given.replace(/(?<=\d),(?=\d)/, ".") : String(plain)) : plain;
      return Number.isNaN(value) ? fail(place, `${field} is ${quote(given)}, which cannot be read as a number`) : value;
    },
  };
}

/** Undefined unless one of the first rows has the tool's signature. Names are known in any letter case. */
export function sheetRecords(
  { rows, separator }: Sheet,
  isHeader: (has: (name: string) => boolean) => boolean,
  warn: Warn,
): Records | undefined {
  const lower = ({ cells }: CsvRow): string[] => cells.map(loose);
  const first = rows.slice(0, MOST_TITLE_ROWS).findIndex((row) => isHeader((name) => lower(row).includes(loose(name))));
  if (first < 0) return undefined;
  const [header, names] = [rows[first].cells, lower(rows[first])];
  // Files that were joined repeat the header.
  const body = rows.slice(first + 1).filter(({ cells }) => cells.join() !== header.join());
  const filled = (row?: CsvRow): string[] => row?.cells.filter(Boolean) ?? [];
  if (body.length > 1 && filled(body[0]).every((cell) => UNIT.test(cell))) {
    warn(`left out the row of units, on line ${body.shift()!.line}`);
  }
  if (body.length > 1 && TOTAL.test(filled(body.at(-1))[0])) {
    warn(`left out the row of totals, on line ${body.pop()!.line}`);
  }
  const toNumber = numberReader(
    body.flatMap(({ line, cells }) =>
      cells
        .filter((_, at) => !/name|id|tag|hash|command|wildcards/.test(names[at] ?? ""))
        .map((text) => ({ line, text })),
    ),
    separator,
    warn,
  );
  return {
    fields: header,
    rows: body.map(({ line, cells }) => {
      if (cells.length > header.length) {
        fail(`line ${line}`, `${cells.length} cells under a header of ${header.length}`);
      }
      return recordOf(`line ${line}`, (field) => cells[names.indexOf(loose(field))], toNumber);
    }),
  };
}

export function jsonRecords(entries: readonly Entry[]): Records {
  const textOf = (value: unknown): string | undefined =>
    value === null || value === undefined
      ? undefined
      : typeof value === "object"
        ? JSON.stringify(value)
        : String(value);
  return {
    fields: [...new Set(entries.flatMap(({ fields }) => Object.keys(fields)))],
    rows: entries.map(({ fields, place }) =>
      recordOf(place, (field) => textOf(valueAt(fields, field, field.toLowerCase())), decimalOf),
    ),
  };
}

/** Returns what gives the fields of a row that may state its demands. */
export function demandTexts({ fields }: Records, { demands }: ReadContext): (row: Rec) => Texts {
  const names = fields.filter((name) => demands.concerns(name));
  return (row) => names.map((name) => [name, row.text(name)]);
}

/** Resolves the format's map from roles to fields against --columns, and enters it in the account. */
export function mapFields<R extends Role>(
  { fields }: Records,
  context: ReadContext,
  map: Record<R, string | readonly string[]>,
  more: Record<string, string | string[]> = {},
): Record<R, string> {
  const entries = (Object.entries(map) as [R, string | string[]][]).map(([role, names]) => {
    const usual = [names].flat().find((name) => fields.some((field) => loose(field) === loose(name)));
    return [role, context.nameFor(role, fields, usual ?? "\0")];
  });
  const resolved = Object.fromEntries(entries) as Record<R, string>;
  context.account.see(fields);
  context.account.isRecord = true;
  context.account.use({ ...resolved, ...more });
  return resolved;
}
