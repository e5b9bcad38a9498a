// Google Benchmark's results, as JSON or CSV. The number of threads may be any argument in a benchmark's name.
import { decimalOf } from "../../base/decimal.js";
import { entriesOf } from "../../base/entries.js";
import { asObject, fail, isObject } from "../../base/fields.js";
import { refuseAmbiguous, type Account } from "../fields/account.js";
import type { ReadContext } from "../fields/context.js";
import { hasRole } from "../fields/names.js";
import { timeUnitOf } from "../fields/units.js";
import type { Measurement } from "./measurement.js";
import { timeParser } from "./named-units.js";
import { demandTexts, jsonRecords, mapFields, type Rec, type Records } from "./records.js";
import { refuseWithoutTime, type Signature } from "./signature.js";
import { tellApart } from "./tell-apart.js";

export const GOOGLE_BENCHMARK: Signature = {
  proofs: [["name", "iterations", "real_time", "time_unit"]],
  coined: ["bytes_per_second", "items_per_second", "error_occurred"],
  spelled: ["time_unit"],
  common: ["cpu_time", "label", "error_message"],
};

const UNITS_IN_SECOND = new Map(Object.entries({ ns: 1e9, us: 1e6, ms: 1e3, s: 1 }));

/** The parts of a name that say how the benchmark was timed. */
const OPTION = /^(real_time|manual_time|process_time|(repeats|iterations|min_time):.*)$/;

/** A part of a name, between slashes. An argument without a name is called `argument`, `argument2` and so on. */
interface Part {
  readonly text: string;
  readonly argument?: string;
  readonly value?: string;
}

interface Run {
  /** Its arguments are among its fields. */
  readonly row: Rec;
  readonly parts: readonly Part[];
  readonly options: readonly string[];
  /** The n of ->Threads(n), with which the library itself starts the threads. */
  readonly ownThreads: number;
}

export function readGoogleBenchmarkJson(json: unknown, context: ReadContext): Measurement[] {
  const { benchmarks, context: setting } = asObject(json, "");
  // The library has stated its version since 1.8.4.
  const version = isObject(setting) ? String(setting.library_version ?? "1.8") : undefined;
  return readRuns(jsonRecords(entriesOf(benchmarks, "benchmarks")), version, context);
}

export function readGoogleBenchmarkTable(records: Records, context: ReadContext): Measurement[] {
  return readRuns(records, undefined, context);
}

function readRuns(given: Records, version: string | undefined, context: ReadContext): Measurement[] {
  const all = timedRuns(given.rows, context.account);
  const argumentNames = [...new Set(all.flatMap(({ parts }) => parts.flatMap(({ argument }) => argument ?? [])))];
  const records = {
    fields: [...new Set([...given.fields, ...argumentNames, "threads"])],
    rows: all.map(({ row }) => row),
  };
  const roles = { id: "name", time: "real_time", processors: countingField(argumentNames) };
  const field = mapFields(records, context, roles, { unit: "time_unit" });
  if (field.time === "\0" && all.length > 0) refuseWithoutTime(records, "real_time", ["cpu_time"]);
  const count = countAmong(argumentNames, field.processors);

  // To many programs 0 means all cores.
  const runs = all.filter(({ row }) => (row.number(count) ?? 1) > 0);
  context.account.leaveOut(all.length - runs.length, "run", "whose number of threads is 0");
  if (runs.some(({ ownThreads }) => ownThreads > 1)) context.warn(meaningOfThreads(version));

  const repeats = context.allChosen(
    "repeat",
    argumentNames.map((name) => ({ name })),
  );
  const varied = [count, ...repeats.map(({ name }) => name)];
  // A counter of the user's may name a unit of its own.
  const parseCounter = timeUnitOf(field.time) && timeParser(field.time, decimalOf, context);
  const textsOf = demandTexts(records, context);
  const measurements = runs.map(({ row, parts }): Measurement => {
    const kept = parts.filter(({ argument }) => argument === undefined || !varied.includes(argument));
    return {
      place: row.place,
      key: kept.map(({ text }) => text).join("/"),
      naming: "own",
      time: parseCounter ? row.number(field.time, parseCounter) : secondsOf(row, field.time),
      processors: row.number(count) ?? 1,
      limits: context.demands.addTo(undefined, [textsOf(row)], row.place),
    };
  });
  // Counters and labels are results, and differ between repetitions. Only these two can show that rows are unlike.
  const spare = [
    { name: "options", textAt: (index: number) => runs[index].options.join("/") },
    { name: "family_index", textAt: (index: number) => runs[index].row.text("family_index") ?? "" },
  ];
  return tellApart(measurements, spare, context, { id: "name" });
}

/** The repetitions that succeeded, or their mean for a benchmark that reports only aggregates. */
function timedRuns(rows: readonly Rec[], account: Account): Run[] {
  const aggregateOf = aggregateTeller(rows);
  const isPlain = (row: Rec): boolean => aggregateOf(row) === undefined;
  const benchmarkOf = (row: Rec): string =>
    row.text("run_name") ?? (isPlain(row) ? nameOf(row) : nameOf(row).replace(/_mean$/, ""));
  const repeated = new Set(rows.filter(isPlain).map(benchmarkOf));
  const chosen = rows.filter((row) => isPlain(row) || (aggregateOf(row) === "mean" && !repeated.has(benchmarkOf(row))));
  account.leaveOut(rows.length - chosen.length, "aggregate", "of the repetitions");
  const succeeded = chosen.filter((row) => !hasFailed(row));
  account.leaveOut(chosen.length - succeeded.length, "run", "that failed or were skipped");
  return succeeded.map((row) => runOf(row, benchmarkOf(row)));
}

function nameOf(row: Rec): string {
  return row.text("name") ?? fail(row.place, "it has no name");
}

/** CSV marks a skipped run only by its message. */
function hasFailed(row: Rec): boolean {
  const isTrue = (field: string): boolean => /^(true|1)$/i.test(row.text(field) ?? "");
  const isWithoutTime = row.text("error_occurred") !== undefined && row.text("iterations") === undefined;
  return isTrue("error_occurred") || isTrue("skipped") || (isWithoutTime && row.text("real_time") === undefined);
}

/** CSV and old JSON mark an aggregate only by the end of its name, which a benchmark's own name may have too. */
function aggregateTeller(rows: readonly Rec[]): (row: Rec) => string | undefined {
  const byName = new Map(rows.map((row) => [row.text("name"), row]));
  return (row) => {
    const [, stem, ending] = /^(.*)_([^_/]+)$/.exec(row.text("name") ?? "") ?? [];
    const type = row.text("run_type");
    if (type !== undefined) return type === "aggregate" ? (row.text("aggregate_name") ?? ending ?? "") : undefined;
    if (ending === "BigO" || ending === "RMS") return ending;
    const deviation = byName.get(`${stem}_stddev`);
    if (/^(mean|median|stddev|cv)$/.test(ending)) return deviation || byName.has(stem) ? ending : undefined;
    // The user's own statistics, like the others, give the number of repetitions as their iterations.
    const iterations = deviation?.text("iterations");
    return iterations !== undefined && iterations === row.text("iterations") ? ending : undefined;
  };
}

function runOf(row: Rec, name: string): Run {
  const texts = name.split("/");
  let unnamed = 0;
  const parts = texts
    .filter((text) => !OPTION.test(text))
    .map((text): Part => {
      const [, own, value] = /^(?:(\w+):)?(-?\d+)$/.exec(text) ?? [];
      if (value === undefined || (value.startsWith("-") && !hasRole("processors", own ?? ""))) return { text };
      if (own === undefined) unnamed++;
      return { text, value, argument: own ?? (unnamed > 1 ? `argument${unnamed}` : "argument") };
    });
  const options = texts.filter((text) => OPTION.test(text) && !text.startsWith("repeats:"));
  // The library's own count ends the name. An argument may be called "threads" too, but then the field says 1.
  const ending = /\/threads:(\d+)$/.exec(name)?.[1];
  const ownThreads = ending === undefined ? 1 : (row.number("threads") ?? Number(ending));
  return { row: withArguments(row, parts), parts, options, ownThreads };
}

function withArguments(row: Rec, parts: readonly Part[]): Rec {
  const values = new Map(parts.map(({ argument, value }) => [argument, value]));
  return {
    place: row.place,
    text: (field) => values.get(field) ?? row.text(field),
    number: (field, parse) => (values.has(field) ? (parse ?? Number)(values.get(field)!) : row.number(field, parse)),
  };
}

/** None where the names have numbers, and nothing says whether one of them counts threads. */
function countingField(argumentNames: readonly string[]): string[] {
  if (argumentNames.length === 0) return ["threads"];
  const named = argumentNames.filter((name) => hasRole("processors", name));
  return named.length === 1 ? named : [];
}

function countAmong(argumentNames: readonly string[], field: string): string {
  if (field === "name") return argumentNames.at(-1) ?? fail("", "the names hold no number that could count threads");
  if (field !== "\0") return field;
  const readings = [...new Set([...argumentNames, "threads"])].map((processors) => ({ processors }));
  return refuseAmbiguous("", "a number in the names could count threads, or be the size of the problem", readings);
}

function secondsOf(row: Rec, field: string): number | undefined {
  const perSecond = UNITS_IN_SECOND.get(row.text("time_unit") ?? "ns");
  if (perSecond === undefined) fail(row.place, "its time_unit is none of ns, us, ms and s");
  return row.number(field, (text) => decimalOf(text) / perSecond);
}

/** The file does not show whether the threads share one piece of work, so its times stay as they are. */
function meaningOfThreads(version: string | undefined): string {
  const [major, minor] = /(\d+)\.(\d+)/
    .exec(version ?? "")
    ?.slice(1)
    .map(Number) ?? [0, 0];
  const fact = "under ->Threads(n) each thread runs iterations of its own";
  const newer =
    "the time is that of one thread's iteration, so perfect scaling shows as no speedup unless the threads divide the work";
  const older =
    "the time is divided by n, so the speedup is one of throughput, and n times too high if the threads divide the work";
  if (major === 0) return `${fact}. Since version 1.9 ${newer}. Before it, ${older}`;
  const isNewer = major > 1 || minor >= 9;
  return isNewer ? `${fact}; since version 1.9 ${newer}` : `${fact}; before version 1.9 ${older}`;
}
