// A table of a study's folder, for the command line, the library and a scenario alike.
import type { Warn } from "../../base/errors.js";
import { asNumber, fail, optional, type Fields } from "../../base/fields.js";
import { isDecimal } from "../../base/decimal.js";
import { readStudy, type StoredStudy } from "../../store/stored-study.js";
import { formatTable, TABLE_FORMATS, type TableFormat } from "../tables/format.js";
import { studyTable, type TableOptions } from "../tables/study-table.js";
import { texLabels } from "../text/tex-labels.js";
import { tableFormatOf } from "./destination.js";
import { foreseeable } from "./foreseeable.js";
import { OutputKeys, TABLE_KEYS, type CommonOptions } from "./keys.js";
import type { Output } from "./output.js";
import { DIGITS, parseNames } from "./values.js";

export type TableRequest = TableOptions & CommonOptions & { readonly format: TableFormat };

export function renderTable(dir: string, request: TableRequest, warn: Warn): string {
  const { format, width } = request;
  const study = readStudy(dir, warn);
  const { labels, fillIn } = texLabels(study, request, format === "latex");
  const table = studyTable(study, { ...request, labels });
  const hasNoNote = format === "csv" || request.note === false;
  if (hasNoNote) for (const warning of table.warnings) warn(fillIn(warning));
  return fillIn(formatTable(table, format, width));
}

/** Checks the keys of a scenario's table, which goes to `path`. */
export function tableOutput(fields: Fields, path: string): Output {
  const keys = new OutputKeys(fields, TABLE_KEYS);
  const options: TableRequest = {
    format: tableFormatOf({ format: keys.choice("format", TABLE_FORMATS), out: path }, ""),
    rows: keys.joined("rows", parseNames),
    columns: keys.joined("columns", parseNames),
    show: keys.joined("show", parseNames),
    digits: optional(keys.text("digits"), "digits", asDigits),
    note: hasNote(fields, keys),
    ...keys.common(),
  };
  return {
    options,
    check: (blank) => checkTable(blank, options),
    render: (dir, warn) => ({ content: renderTable(dir, options, warn) }),
  };
}

function checkTable(blank: StoredStudy, given: TableRequest): void {
  const request = foreseeable(given, blank);
  const { labels } = texLabels(blank, request, request.format === "latex");
  studyTable(blank, { ...request, labels });
}

/** To `OutputKeys` a key that is false is absent, which suits only what is off by default. */
function hasNote(fields: Fields, keys: OutputKeys): boolean {
  const isRefused = keys.flag("no-note") === true;
  if (isRefused && keys.flag("note")) fail("note", "it is true, but so is no-note; give one of them");
  return keys.flag("note") ?? (fields.note !== false && !isRefused);
}

function asDigits(text: unknown, place: string): number {
  return asNumber(isDecimal(String(text)) ? Number(text) : text, place, DIGITS);
}
