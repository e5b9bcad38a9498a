// Reads many files of measurements as one, and adds what their paths say.
import { basename } from "node:path";
import { InputError, listed, plural, quote, type Warn } from "../../base/errors.js";
import { asProcessors } from "../../base/fields.js";
import { readFile, withText, type FileContent, type FileSettings } from "../read-file.js";
import { labelOf, measurementsIn, type Measurement } from "./measurement.js";
import type { MeasuredFile } from "./path-choice.js";
import { tellFilesApart } from "./tell-apart.js";

export interface ReadMeasured {
  readonly file: MeasuredFile;
  readonly content: FileContent;
  readonly measurements: readonly Measurement[];
}

interface Attempt {
  readonly file: MeasuredFile;
  readonly read?: ReadMeasured;
  readonly error?: InputError;
  readonly warnings: readonly string[];
}

/** What one file's warning has in common with the like warning of another. */
const gistOf = (warning: string, path: string): string => warning.slice(path.length + 2).replace(/, so its .*/, "");

export function readMeasuredFiles(files: readonly MeasuredFile[], settings: FileSettings, warn: Warn): ReadMeasured[] {
  const attempts = withoutOtherFiles(
    files.map((file) => attempt(file, settings, warn)),
    settings,
    warn,
  );
  // A folder of a thousand files must not give a thousand like warnings.
  const said = new Set(["the graph has no edges"]);
  for (const { file, warnings } of attempts) {
    for (const warning of warnings) {
      const gist = gistOf(warning, file.path);
      if (!said.has(gist)) warn(warning);
      said.add(gist);
    }
  }
  const failed = attempts.find(({ error }) => error);
  if (failed) throw failed.error!;
  const all = withoutAmbiguous(
    attempts.map(({ read }) => read!),
    warn,
  );
  return all.length === 1 ? all : tellFilesApart(all.map(withFileNamed), { columns: settings.columns, warn });
}

function withFileNamed(read: ReadMeasured): ReadMeasured {
  return { ...read, measurements: read.measurements.map((each) => ({ file: read.file.path, ...each })) };
}

/** Its warnings wait until it is known to count. Those that come later, from its content, go to `warn`. */
function attempt(file: MeasuredFile, settings: FileSettings, warn: Warn): Attempt {
  const warnings: string[] = [];
  let onWarning: Warn = (message) => warnings.push(message);
  try {
    const content = readFile(file.path, settings, (message) => onWarning(message));
    const own = content.measurements ?? measurementsIn(content.toWorkflow());
    onWarning = warn;
    return { file, warnings, read: { file, content, measurements: own.map((each) => withPath(each, file)) } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { file, warnings, error };
  }
}

/** A folder may also hold logs and notes. A file that begins as the measurements do is a damaged one, and stays. */
function withoutOtherFiles(attempts: readonly Attempt[], settings: FileSettings, warn: Warn): readonly Attempt[] {
  const saysAnything = ({ time, limits }: Measurement): boolean => time !== undefined || limits !== undefined;
  const isMeasured = ({ read }: Attempt): boolean => read?.measurements.some(saysAnything) ?? false;
  const doubtful = attempts.filter((each) => each.file.isAmongOthers && !isMeasured(each));
  if (doubtful.length === 0 || doubtful.length === attempts.length) return attempts;
  const firstLineOf = ({ file }: Attempt): string | undefined => firstLine(file.path, settings.encoding);
  const headers = new Set(attempts.filter(isMeasured).map(firstLineOf));
  const others = new Set(doubtful.filter((each) => !headers.has(firstLineOf(each))));
  if (others.size === 0) return attempts;
  const [{ file, error }, ...rest] = others;
  const example = error?.message ?? `${file.path}: it holds no times`;
  const more = rest.length > 0 ? `. Also ${listed(rest.map((each) => basename(each.file.path)))}` : "";
  warn(`left out ${plural(others.size, "file")} that cannot be read as measurements, such as ${example}${more}`);
  return attempts.filter((each) => !others.has(each));
}

function firstLine(path: string, encoding: string | undefined): string | undefined {
  try {
    return withText(
      path,
      encoding,
      () => {},
      (text) => /^[^\r\n]*/.exec(text)![0],
    );
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A file that names its own jobs does not depend on its path. */
function withoutAmbiguous(all: readonly ReadMeasured[], warn: Warn): ReadMeasured[] {
  const isAmbiguous = ({ file, content }: ReadMeasured): boolean =>
    file.rival !== undefined && (content.measurements ?? []).some(({ naming }) => naming === "unnamed");
  const ambiguous = all.filter(isAmbiguous);
  if (ambiguous.length === 0) return [...all];
  const { path, key, rival } = ambiguous[0].file;
  const doubt = `${path}: its path could name ${quote(key)} or ${quote(rival!)}`;
  const remedy =
    "A graph of jobs, as from snakemake --dag, or a pattern with a folder for each {rule} tells them apart";
  if (ambiguous.length === all.length) throw new InputError(`${doubt}. ${remedy}`);
  warn(`${doubt}; left out ${plural(ambiguous.length, "such file")}. ${remedy}`);
  return all.filter((each) => !isAmbiguous(each));
}

/** Adds what the path says. The file's own word counts first. */
function withPath(measurement: Measurement, file: MeasuredFile): Measurement {
  const { path, kind, threads } = file;
  const processors =
    measurement.processors ?? (threads === undefined ? undefined : asProcessors(Number(threads), path));
  if (measurement.naming !== "unnamed") {
    return processors === measurement.processors ? measurement : { ...measurement, processors };
  }
  // The rows of one file may be different jobs.
  const wildcards = { ...file.wildcards, ...measurement.wildcards };
  const key =
    kind === undefined ? [file.key, ...Object.values(measurement.wildcards ?? {})].join("/") : labelOf(kind, wildcards);
  return { ...measurement, processors, kind, wildcards, key, naming: kind ? "foreign" : "unnamed" };
}
