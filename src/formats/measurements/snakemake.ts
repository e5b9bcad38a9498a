// Snakemake's benchmarks, plain or extended, as a table or as JSON Lines. The rows of a file are repeats.
import { decimalOf } from "../../base/decimal.js";
import type { ReadContext } from "../fields/context.js";
import { hasRole, plainName } from "../fields/names.js";
import { parseDuration } from "../text/duration.js";
import { labelOf, type Measurement } from "./measurement.js";
import { memoryParser, timeParser } from "./named-units.js";
import { indexOfField, mapFields, spareFields, type Rec, type Records } from "./records.js";
import { refuseWithoutTime, type Signature } from "./signature.js";
import { tellApart } from "./tell-apart.js";

/** What Snakemake measures. The repeats of a job differ in these. */
const RESULTS = "s h:m:s max_rss max_vms max_uss max_pss io_in io_out mean_load cpu_time cpu_usage".split(" ");

export const SNAKEMAKE: Signature = {
  proofs: [["s", "h:m:s"]],
  coined: ["h:m:s", "max_vms", "max_uss", "max_pss", "io_in", "io_out", "mean_load", "input_size_mb"],
  common: ["max_rss", "cpu_time", "cpu_usage", "jobid", "rule_name", "wildcards", "params", "threads", "resources"],
};

/** People who merge their benchmarks into one table add a column `rule`. */
const ROLES = {
  kind: ["rule_name", "rule"],
  time: ["s", "h:m:s"],
  processors: "threads",
  cpu: "cpu_time",
  memory: "max_rss",
};
const OTHER_FIELDS = { wildcards: "wildcards", resources: "resources", load: "mean_load" };

/** `mem_mb` counts millions of bytes, though `max_rss` is in MiB. */
const MIB_IN_MB = 1e6 / (1024 * 1024);

export function readSnakemake(records: Records, context: ReadContext): Measurement[] {
  const processors = [ROLES.processors, ...records.fields.filter(countsThreads)];
  const field = mapFields(records, context, { ...ROLES, processors }, OTHER_FIELDS);
  if (field.time === "\0" && records.rows.length > 0) refuseWithoutTime(records, "s", []);
  const parseTime = timeParser(field.time, secondsOf, context);
  const parseCpuTime = timeParser(field.cpu, decimalOf, context);
  const parseMemory = memoryParser(field.memory, decimalOf);
  const measurements = records.rows.map((row): Measurement => {
    const kind = row.text(field.kind);
    const wildcards = dictOf(row.text("wildcards") ?? "");
    const resources = dictOf(row.text("resources") ?? "");
    const time = row.number(field.time, parseTime);
    const declared = Number(resources.mem_mb) * MIB_IN_MB || Number(resources.mem_mib);
    const limits = declared > 0 ? { memory: { base: declared, perProcessor: 0 } } : undefined;
    return {
      place: row.place,
      key: kind ? labelOf(kind, wildcards) : "task",
      naming: kind ? "foreign" : "unnamed",
      kind,
      wildcards,
      time,
      cpu: cpuTimeOf(row, row.number(field.cpu, parseCpuTime)),
      processors: row.number(field.processors),
      // A job that ends before the first look has zeros for all that is sampled.
      memory: row.number(field.memory, parseMemory) || undefined,
      limits: context.demands.addTo(limits, [Object.entries(resources)], row.place),
    };
  });
  // Each run numbers its jobs anew. So the number tells jobs apart only where their wildcards do not.
  const numbering = indexOfField(records.fields, "wildcards") < 0 ? [] : ["jobid"];
  const known = [...Object.values(field), ...Object.values(OTHER_FIELDS), ...RESULTS, ...numbering];
  return tellApart(measurements, spareFields(records, records.rows, known), context);
}

/** Such as `cores` or `threads_per_rule`, in a merged table. */
function countsThreads(name: string): boolean {
  return hasRole("processors", plainName(name).replace(/per(rule|job|task)$/, ""));
}

/** Plain seconds, or a duration as Python writes it: `0:16:40` or `2 days, 0:16:40`. */
function secondsOf(text: string): number {
  const [, days = "0", clock] = /^(?:(\d+) days?, )?(\d+:\d\d:\d\d)$/.exec(text) ?? [];
  return clock === undefined ? decimalOf(text) : parseDuration(`${days}d`) + parseDuration(clock);
}

/** Both figures are sampled, and either may miss a child process that ended early. */
function cpuTimeOf(row: Rec, stated = 0): number | undefined {
  const wallTime = row.number("s") ?? row.number("h:m:s", secondsOf) ?? 0;
  const fromLoad = ((row.number("mean_load") ?? 0) * wallTime) / 100;
  return Math.max(stated, fromLoad) || undefined;
}

/** From a Python dict or a JSON object. */
function dictOf(text: string): Record<string, string> {
  const pairs = text.matchAll(/(['"])(\w+)\1:\s*(?:(['"])((?:\\.|(?!\3).)*)\3|([^,}]+))/g);
  return Object.fromEntries(Array.from(pairs, (pair) => [pair[2], pair[4]?.replace(/\\(.)/g, "$1") ?? pair[5]]));
}
