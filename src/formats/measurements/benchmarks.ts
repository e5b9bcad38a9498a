// hyperfine and Google Benchmark. In both, the number of threads may be any parameter, or part of a name.
import { decimalOf } from "../../base/decimal.js";
import { entriesOf, textAt, type Entry } from "../../base/entries.js";
import { asObject, fail } from "../../base/fields.js";
import { refuseAmbiguous, type Columns } from "../fields/account.js";
import { ReadContext } from "../fields/context.js";
import { hasRole } from "../fields/names.js";
import type { Measurement } from "./measurement.js";
import { demandTexts, jsonRecords, mapFields, type Records } from "./records.js";

export const isHyperfineHeader = (has: (name: string) => boolean): boolean => ["command", "mean", "stddev"].every(has);

export function hyperfineRecords(json: unknown): Records {
  const entries = entriesOf(asObject(json, "").results, "results").map(
    ({ fields: { parameters = {}, ...fields }, place }) => {
      const own = Object.entries(asObject(parameters, `${place}.parameters`)).map(([name, value]) => [
        `parameter_${name}`,
        value,
      ]);
      return { fields: { ...fields, ...Object.fromEntries(own) }, place };
    },
  );
  return jsonRecords(entries);
}

export function readHyperfine(records: Records, context: ReadContext): Measurement[] {
  const parameters = records.fields.filter((name) => /^parameter_/i.test(name));
  const rows = records.rows.filter((row) => !/[1-9]|null/.test(row.text("exit_codes") ?? ""));
  context.account.leaveOut(records.rows.length - rows.length, "command", "that failed");
  const chosen = context.chosen(
    "processors",
    parameters.map((field) => ({ name: field.slice("parameter_".length), field })),
  );
  const named = chosen
    ? [chosen.field]
    : parameters.filter((name) => hasRole("processors", name.slice("parameter_".length)));
  const field = mapFields(
    records,
    context,
    { id: [], time: "mean", processors: named.length === 1 ? named : [] },
    { cpu: ["user", "system"], label: ["command", ...parameters] },
  );
  const commands = rows.map((row) => row.text("command") ?? "");
  const inCommand = parameters.length === 0 || /^command$/i.test(field.processors) ? countInNames(commands) : undefined;
  if (field.id === "\0" && field.processors === "\0" && (parameters.length > 0 || (inCommand && !inCommand.isNamed))) {
    const readings = (parameters.length > 0 ? parameters : ["command"]).map((name): Columns => ({ processors: name }));
    refuseAmbiguous("", "the rows could be one program on several numbers of threads, or several programs", [
      ...readings,
      { id: "command" },
    ]);
  }
  const counts = field.id === "\0" ? inCommand : undefined;
  if (counts) context.account.use({ processors: "command" });
  else if (/^command$/i.test(field.processors)) fail("", "the commands do not differ in just one number");
  const settings = parameters.filter((name) => name !== field.processors);
  return rows.map((row, index) => {
    const texts = settings.map((name) => [name.slice("parameter_".length), row.text(name)] as const);
    const others = texts.map(([, text]) => text).join(" ");
    const key = row.text(field.id) ?? (field.processors === "\0" && !counts ? commands[index] : others);
    return {
      ...{ place: row.place, key: key || "task", naming: key ? "own" : "unnamed", time: row.number(field.time) },
      processors: counts?.values[index] ?? row.number(field.processors),
      cpu: (row.number("user") ?? 0) + (row.number("system") ?? 0) || undefined,
      limits: context.demands.addTo(undefined, [texts], row.place),
    };
  });
}

/** The one number in which the names differ, and whether the word before it says that it counts threads. */
function countInNames(names: readonly string[]): { values: number[]; isNamed: boolean } | undefined {
  const parts = names.map((name) => name.split(/(\d+)/));
  const differing = parts[0]?.flatMap((part, at) => (parts.some((own) => own[at] !== part) ? [at] : []));
  if (differing?.length !== 1 || differing[0] % 2 === 0 || parts.some(({ length }) => length !== parts[0].length)) {
    return undefined;
  }
  const word = /([a-z_-]+)[\s=:]*$/i.exec(parts[0][differing[0] - 1])?.[1] ?? "";
  return { values: parts.map((own) => Number(own[differing[0]])), isNamed: hasRole("processors", word) };
}

const SECONDS_IN: Record<string, number> = { ns: 1e9, us: 1e6, ms: 1e3, s: 1 };

/** The arguments in a benchmark's name become the fields `argument`, `argument2` and so on, or those of their own names. */
export function readGoogleBenchmark(json: unknown, context: ReadContext): Measurement[] {
  const all = entriesOf(asObject(json, "").benchmarks, "benchmarks");
  const isAggregate = ({ fields }: Entry): boolean =>
    fields.run_type === "aggregate" ||
    (!fields.run_type && /_(mean|median|stddev|cv|BigO|RMS)$/.test(String(fields.name)));
  const plain = all.filter((entry) => !isAggregate(entry));
  const runs = plain.length > 0 ? plain : all.filter(({ fields }) => fields.aggregate_name === "mean");
  const entries = runs.filter(({ fields }) => !fields.error_occurred && !fields.skipped);
  context.account.leaveOut(all.length - runs.length, "aggregate", "of the repetitions");
  context.account.leaveOut(runs.length - entries.length, "run", "that failed or were skipped");
  const parts = entries.map((entry) => {
    let count = 0;
    const name = textAt(entry, entry.fields.run_name === undefined ? "name" : "run_name");
    return name
      .split("/")
      .filter((part) => !/^(real_time|manual_time|process_time|(repeats|iterations|min_time):.*)$/.test(part))
      .map((text) => {
        const [, own, value] = /^(?:(\w+):)?(\d+)$/.exec(text) ?? [];
        return { text, value, name: value && (own ?? `argument${count++ > 0 ? count : ""}`) };
      });
  });
  const records = jsonRecords(
    entries.map(({ fields, place }, index) => ({
      fields: {
        ...fields,
        ...Object.fromEntries(parts[index].flatMap(({ name, value }) => (name ? [[name, value]] : []))),
      },
      place,
    })),
  );
  const argumentNames = [...new Set(parts.flat().flatMap(({ name }) => name ?? []))];
  const named = argumentNames.filter((name) => hasRole("processors", name));
  const isClear = named.length === 1 || argumentNames.length === 0;
  const field = mapFields(
    records,
    context,
    { id: "name", time: "real_time", processors: isClear ? (named[0] ?? "threads") : [] },
    { unit: "time_unit" },
  );
  if (field.processors === "\0") {
    refuseAmbiguous(
      "",
      "a number in the names could count threads, or be the size of the problem",
      [...new Set([...argumentNames, "threads"])].map((processors) => ({ processors })),
    );
  }
  const count = field.processors === "name" ? argumentNames.at(-1)! : field.processors;
  const textsOf = demandTexts(records, context);
  return records.rows.map((row, index) => {
    const perSecond =
      SECONDS_IN[row.text("time_unit") ?? "ns"] ?? fail(row.place, "its time_unit is none of ns, us, ms and s");
    const key = parts[index]
      .filter(({ name }) => name !== count)
      .map(({ text }) => text)
      .join("/");
    return {
      place: row.place,
      key,
      naming: "own",
      time: row.number(field.time, (text) => decimalOf(text) / perSecond),
      processors: row.number(count) ?? 1,
      limits: context.demands.addTo(undefined, [textsOf(row)], row.place),
    };
  });
}
