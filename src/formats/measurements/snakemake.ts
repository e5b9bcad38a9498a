// Snakemake's benchmarks, plain or extended, as a table or as JSON Lines. The rows of a file are repeats.
import { ReadContext } from "../fields/context.js";
import { labelOf, type Measurement } from "./measurement.js";
import { mapFields, type Rec, type Records } from "./records.js";

export const isSnakemakeHeader = (has: (name: string) => boolean): boolean => has("s") && has("h:m:s");

const ROLES = { kind: "rule_name", time: "s", processors: "threads", cpu: "cpu_time", memory: "max_rss" };
const OTHER_FIELDS = { wildcards: "wildcards", resources: "resources", load: "mean_load" };

/** `mem_mb` counts millions of bytes, though `max_rss` is in MiB. */
const MIB_IN_MB = 1e6 / (1024 * 1024);

export function readSnakemake(records: Records, context: ReadContext): Measurement[] {
  const field = mapFields(records, context, ROLES, OTHER_FIELDS);
  return records.rows.map((row): Measurement => {
    const kind = row.text(field.kind);
    const wildcards = dictOf(row.text("wildcards") ?? "");
    const resources = dictOf(row.text("resources") ?? "");
    const time = row.number(field.time);
    const declared = Number(resources.mem_mb) * MIB_IN_MB;
    const limits = declared > 0 ? { memory: { base: declared, perProcessor: 0 } } : undefined;
    return {
      place: row.place,
      key: kind ? labelOf(kind, wildcards) : "task",
      naming: kind ? "foreign" : "unnamed",
      kind,
      wildcards,
      time,
      cpu: cpuTimeOf(row, field.cpu),
      processors: row.number(field.processors),
      // A job that ends before the first look has zeros for all that is sampled.
      memory: row.number(field.memory) || undefined,
      limits: context.demands.addTo(limits, [Object.entries(resources)], row.place),
    };
  });
}

/** Both figures are sampled, and either may miss a child process that ended early. */
function cpuTimeOf(row: Rec, field: string): number | undefined {
  const fromLoad = ((row.number("mean_load") ?? 0) * (row.number("s") ?? 0)) / 100;
  return Math.max(row.number(field) ?? 0, fromLoad) || undefined;
}

/** From a Python dict or a JSON object. */
function dictOf(text: string): Record<string, string> {
  const pairs = text.matchAll(/(['"])(\w+)\1:\s*(?:(['"])((?:\\.|(?!\3).)*)\3|([^,}]+))/g);
  return Object.fromEntries(Array.from(pairs, (pair) => [pair[2], pair[4]?.replace(/\\(.)/g, "$1") ?? pair[5]]));
}
