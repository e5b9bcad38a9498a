// hyperfine's exports, as JSON or CSV. The number of threads may be any parameter, or a part of the command.
import { isDecimal } from "../../base/decimal.js";
import { entriesOf } from "../../base/entries.js";
import { asObject, fail } from "../../base/fields.js";
import { refuseAmbiguous, type Columns } from "../fields/account.js";
import type { ReadContext } from "../fields/context.js";
import { hasRole } from "../fields/names.js";
import { countsInCommands, programsOf, type Program, type Trial } from "./hyperfine-commands.js";
import type { Measurement } from "./measurement.js";
import { jsonRecords, mapFields, spareFields, type Rec, type Records } from "./records.js";
import { namesOf, refuseWithoutTime, type Signature } from "./signature.js";
import { tellApart } from "./tell-apart.js";

export const HYPERFINE: Signature = {
  proofs: [
    ["command", "mean", "stddev"],
    ["mean", "stddev", "user", "system"],
  ],
  coined: [],
  spelled: ["command"],
  common: ["median", "min", "max", "times", "exit_codes", "memory_usage_byte"],
  family: /^parameter_/i,
};

const PARAMETER_PREFIX = "parameter_";

interface Parameter {
  readonly name: string;
  readonly field: string;
}

/** The JSON export, with the columns that the CSV export has. */
export function hyperfineRecords(json: unknown): Records {
  const results = entriesOf(asObject(json, "").results, "results");
  const entries = results.map(({ fields: { parameters = {}, ...fields }, place }) => {
    const values = Object.entries(asObject(parameters, `${place}.parameters`));
    const columns = Object.fromEntries(values.map(([name, value]) => [PARAMETER_PREFIX + name, value]));
    return { fields: { ...fields, ...columns }, place };
  });
  return jsonRecords(entries);
}

export function readHyperfine(records: Records, context: ReadContext): Measurement[] {
  const parameters = records.fields
    .filter((field) => field.toLowerCase().startsWith(PARAMETER_PREFIX))
    .map((field) => ({ name: field.slice(PARAMETER_PREFIX.length), field }));
  // People add a column of threads to the exports that they merge.
  const added = records.fields.filter((name) => hasRole("processors", name));
  const roles = { id: [], time: "mean", processors: [...countingField(parameters, context), ...added] };
  const label = ["command", ...parameters.map(({ field }) => field)];
  const field = mapFields(records, context, roles, { cpu: ["user", "system"], label });
  if (field.time === "\0" && records.rows.length > 0) refuseWithoutTime(records, "mean", ["median", "min"]);

  const succeeded = records.rows.filter((row) => !/[1-9]|null/.test(row.text("exit_codes") ?? ""));
  context.account.leaveOut(records.rows.length - succeeded.length, "command", "that failed");
  const threads = threadsOf(succeeded, parameters, field, context);
  // To many programs 0 means all cores. A --reference command has no parameters at all.
  const rows = threads ? succeeded.filter((row) => (threads.get(row) ?? 0) > 0) : succeeded;
  context.account.leaveOut(succeeded.length - rows.length, "command", "whose number of threads is 0, or not stated");

  const repeats = declaredRepeats(parameters, context);
  const counting = parameters.find((each) => each.field === field.processors);
  const settings = parameters.filter((each) => each !== counting && !repeats.includes(each));
  const trials = rows.map((row): Trial => {
    const count = threads ? [[counting?.name ?? "threads", String(threads.get(row))] as const] : [];
    const values = valuesOf(row, settings).map(([, value]) => value);
    return { command: commandOf(row), varied: [...count, ...valuesOf(row, repeats)], settings: values.join(" ") };
  });
  const programs = programsOf(trials);
  const keys = threads ? keysOfCurves(trials, programs) : programs.map(({ template }) => template);
  const measurements = rows.map((row, index): Measurement => {
    const key = row.text(field.id) ?? keys[index];
    return {
      place: row.place,
      key: key || "task",
      naming: key ? "own" : "unnamed",
      time: row.number(field.time),
      processors: threads?.get(row),
      cpu: (row.number("user") ?? 0) + (row.number("system") ?? 0) || undefined,
      limits: context.demands.addTo(undefined, [valuesOf(row, settings)], row.place),
    };
  });

  const known = [...namesOf(HYPERFINE), ...Object.values(field), ...repeats.map(fieldOf)];
  const spare = spareFields(records, rows, known);
  const isKeyedOtherwise = field.id !== "\0" && field.id !== "command";
  if (isKeyedOtherwise) {
    spare.push({ name: "command", textAt: (index) => (programs[index].isAlone ? "" : programs[index].template) });
  }
  return tellApart(measurements, spare, context, { id: field.id === "\0" ? undefined : field.id });
}

/** A curve goes by its other parameters, and by its command only if there are several. A lone curve has no name. */
function keysOfCurves(trials: readonly Trial[], programs: readonly Program[]): string[] {
  if (programs.every(({ isAlone }) => isAlone)) return trials.map(({ settings }) => settings);
  return trials.map(({ settings }, index) => `${programs[index].template} ${settings}`.trim());
}

function valuesOf(row: Rec, parameters: readonly Parameter[]): [name: string, value: string][] {
  return parameters.map(({ name, field }) => [name, row.text(field) ?? ""]);
}

function fieldOf({ field }: Parameter): string {
  return field;
}

/** The user may name a parameter by its column too. */
function declaredRepeats(parameters: readonly Parameter[], context: ReadContext): Parameter[] {
  const spellings = parameters.flatMap((each) => [each, { ...each, name: each.field }]);
  const declared = context.allChosen("repeat", spellings).map(fieldOf);
  return parameters.filter(({ field }) => declared.includes(field));
}

function commandOf(row: Rec): string {
  return row.text("command") ?? fail(row.place, "it has no command, which tells one program from another");
}

/** The parameter that the user has named, or else the only one whose name says that it counts threads. */
function countingField(parameters: readonly Parameter[], context: ReadContext): string[] {
  const chosen = context.chosen("processors", parameters);
  const named = chosen ? [chosen] : parameters.filter(({ name }) => hasRole("processors", name));
  return named.length === 1 ? [named[0].field] : [];
}

/** Undefined where the rows are programs of which nothing says how many threads they had. */
function threadsOf(
  rows: readonly Rec[],
  parameters: readonly Parameter[],
  field: { readonly id: string; readonly processors: string },
  context: ReadContext,
): Map<Rec, number | undefined> | undefined {
  const isInCommand = /^command$/i.test(field.processors);
  if (field.processors !== "\0" && !isInCommand) return new Map(rows.map((row) => [row, row.number(field.processors)]));
  if (field.id !== "\0" && !isInCommand) return undefined;

  const counts = isInCommand || parameters.length === 0 ? countsInCommands(rows.map(commandOf)) : undefined;
  if (counts && (isInCommand || counts.isNamed)) {
    context.account.use({ processors: "command" });
    return new Map(rows.map((row, index) => [row, counts.values[index]]));
  }
  if (isInCommand) fail("", "the commands do not differ in just one number");

  const declared = declaredRepeats(parameters, context).map(fieldOf);
  const mayCount = (column: string): boolean =>
    !declared.includes(column) && rows.every((row) => isDecimal(row.text(column) ?? "0"));
  const candidates = counts ? ["command"] : parameters.map(fieldOf).filter(mayCount);
  if (candidates.length === 0) return undefined;
  const readings: Columns[] = [...candidates.map((processors) => ({ processors })), { id: "command" }];
  return refuseAmbiguous(
    "",
    "the rows could be one program on several numbers of threads, or several programs",
    readings,
  );
}
