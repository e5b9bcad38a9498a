// Where an output may go, and what its name says of its format.
import { statSync } from "node:fs";
import { extname } from "node:path";
import { InputError, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { belongsToStudy } from "../../store/layout.js";
import { identityOf, onFile } from "../../system/files.js";
import type { TableFormat } from "../tables/format.js";

/** An output may replace anything but an input or a file of a study. `inputs` holds their identityOf(). */
export function checkDestination(path: string, inputs: ReadonlySet<string | undefined>): void {
  const identity = identityOf(path);
  if (identity && inputs.has(identity)) {
    throw new InputError(`${path}: this is an input of the command; choose another name`);
  }
  if (belongsToStudy(path)) throw new InputError(`${path}: this is a file of a study; choose another name`);
}

/** The format that a file's extension names. A pipe or a device has no extension, and gets the first. */
export function formatOfOutput<T extends string>(path: string, flag: string, extensions: readonly T[]): T {
  const extension = extname(path).slice(1).toLowerCase();
  const stats = onFile(path, () => statSync(path, { throwIfNoEntry: false }));
  if (extension === "" && (path.startsWith("/dev/") || stats?.isFIFO())) return extensions[0];
  const known = extensions.find((candidate) => candidate === extension);
  return known ?? fail(flag, `${quote(path)} must end in ${extensions.map((ending) => `.${ending}`).join(", ")}`);
}

const TABLE_EXTENSIONS = { txt: "text", csv: "csv", md: "markdown", tex: "latex" } as const;

/** The extension decides, and a format that is given too must agree. `prefix` makes flags of the two names in messages. */
export function tableFormatOf({ format, out }: { format?: TableFormat; out?: string }, prefix = "--"): TableFormat {
  if (out === undefined || (format && extname(out) === "")) return format ?? "text";
  const named = TABLE_EXTENSIONS[formatOfOutput(out, `${prefix}out`, ["txt", "csv", "md", "tex"])];
  if (format && format !== named) fail(`${prefix}format`, `it says ${format}, but ${quote(out)} says ${named}`);
  return named;
}
