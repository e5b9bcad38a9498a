// A tool's own columns have the tool's units. One that a user has added, and chosen with --columns, has that of its name.
import { decimalOf } from "../../base/decimal.js";
import type { ReadContext } from "../fields/context.js";
import { memoryUnitOf, timeUnitOf } from "../fields/units.js";
import { secondsFrom } from "../time-field.js";

type Parse = (text: string) => number;

/** Reads the cells of a field as seconds. `usual` is how the tool writes a time. */
export function timeParser(field: string, usual: Parse, context: ReadContext): Parse {
  if (!timeUnitOf(field, context.account.fields)) return usual;
  const toSeconds = secondsFrom(field, context);
  return (text) => (Number.isNaN(decimalOf(text)) ? usual(text) : toSeconds(decimalOf(text))!);
}

/** Reads them as MiB. */
export function memoryParser(field: string, usual: Parse): Parse {
  const unit = memoryUnitOf(field);
  if (!unit) return usual;
  return (text) => (Number.isNaN(decimalOf(text)) ? usual(text) : decimalOf(text) * unit.size);
}
