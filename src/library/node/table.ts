import { asChoice, asNumber, asText, optional } from "../../base/fields.js";
import { processWarning } from "../../base/warning.js";
import { renderTable, type TableRequest } from "../../report/outputs/table.js";
import { TABLE_FORMATS } from "../../report/tables/format.js";
import { parseLength } from "../../report/text/length.js";
import { optionsOf } from "../options.js";
import type { CheckedOptions, Widened } from "../types/checked.js";
import { Wording } from "../wording.js";
import { conditionsOf, withLists } from "./lists.js";
import { COMMON_KEYS, LIST_FLAGS } from "./report-keys.js";
import type { TableInput, TableTextOptions } from "./types/reports.js";

const KEYS = ["rows", "columns", "digits", "note", ...COMMON_KEYS];
const LIST_KEYS = ["rows", "columns", "policies", "show", "labels", "texLabels"] as const;
/** All that toFixed() can write. */
const DIGITS = { min: 0, max: 100, integer: true };
const WORDING = Wording.ofOptions(KEYS, LIST_FLAGS);

/** A table of the study in the folder `dir`: the text that `allot table` prints. */
export function table<const Given>(
  dir: string,
  options?: CheckedOptions<Given, TableInput, Widened<TableTextOptions>>,
): string {
  const known = optionsOf("table", options as TableTextOptions | undefined, KEYS);
  const request = requestOf(known);
  try {
    return renderTable(asText(dir, "dir"), request, WORDING.warn(known.onWarning ?? processWarning));
  } catch (error) {
    throw WORDING.error(error);
  }
}

function requestOf(options: TableTextOptions): TableRequest {
  return {
    ...withLists(options, LIST_KEYS),
    where: conditionsOf(options.where),
    digits: optional(options.digits ?? undefined, "digits", (value, place) => asNumber(Number(value), place, DIGITS)),
    format: asChoice(options.format ?? "text", "format", "format", TABLE_FORMATS),
    width: options.width === undefined ? undefined : parseLength(options.width, "width"),
  };
}
