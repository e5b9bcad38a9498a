import { asChoice } from "../../base/fields.js";
import { processWarning } from "../../base/warning.js";
import { renderTable } from "../../report/outputs/table.js";
import { TABLE_FORMATS } from "../../report/tables/format.js";
import { parseLength } from "../../report/text/length.js";
import { optionsOf } from "../options.js";
import type { CheckedOptions, Widened } from "../types/checked.js";
import { Wording } from "../wording.js";
import { COMMON_KEYS, LIST_FLAGS } from "./report-keys.js";
import type { TableInput, TableTextOptions } from "./types/reports.js";

const KEYS = ["rows", "columns", "digits", "note", ...COMMON_KEYS];
const WORDING = Wording.ofOptions(KEYS, LIST_FLAGS);

/** A table of the study in the folder `dir`: the text that `allot table` prints. */
export function table<const Given>(
  dir: string,
  options?: CheckedOptions<Given, TableInput, Widened<TableTextOptions>>,
): string {
  const known = optionsOf("table", options as TableTextOptions | undefined, KEYS);
  const format = asChoice(known.format ?? "text", "format", "format", TABLE_FORMATS);
  const width = known.width === undefined ? undefined : parseLength(known.width, "width");
  try {
    return renderTable(dir, { ...known, format, width }, WORDING.warn(known.onWarning ?? processWarning));
  } catch (error) {
    throw WORDING.error(error);
  }
}
