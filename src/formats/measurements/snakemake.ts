// Snakemake's benchmarks, plain or extended, as a table or as JSON Lines. The rows of a file are repeats.
import { ReadContext } from "../fields/context.js";
import { labelOf, type Measurement } from "./measurement.js";
import { mapFields, type Records } from "./records.js";

export const isSnakemakeHeader = (has: (name: string) => boolean): boolean => has("s") && has("h:m:s");

export function readSnakemake(records: Records, context: ReadContext): Measurement[] {
  const map = { kind: "rule_name", time: "s", processors: "threads", cpu: "cpu_time", memory: "max_rss" };
  const field = mapFields(records, context, map, { wildcards: "wildcards", resources: "resources" });
  return records.rows.map((row) => {
    const [kind, wildcards, time] = [row.text(field.kind), dictOf(row.text("wildcards") ?? ""), row.number(field.time)];
    // A job that ends before the first look has zeros for all that is sampled.
    const cpu = row.number(field.cpu) || ((row.number("mean_load") ?? 0) * (time ?? 0)) / 100 || undefined;
    const memory = /['"]mem_mb['"]: *([\d.]+)/.exec(row.text("resources") ?? "")?.[1];
    const limits = memory ? { memory: { base: Number(memory), perProcessor: 0 } } : undefined;
    const resources = Object.entries(dictOf(row.text("resources") ?? ""));
    return {
      ...{
        place: row.place,
        key: kind ? labelOf(kind, wildcards) : "task",
        naming: kind ? "foreign" : "unnamed",
        kind,
        wildcards,
      },
      ...{ time, cpu, processors: row.number(field.processors), memory: row.number(field.memory) || undefined },
      limits: context.demands.addTo(limits, [resources], row.place),
    };
  });
}

/** From a Python dict or a JSON object. */
function dictOf(text: string): Record<string, string> {
  const pairs = text.matchAll(/(['"])(\w+)\1:\s*(?:(['"])((?:\\.|(?!\3).)*)\3|([^,}]+))/g);
  return Object.fromEntries(Array.from(pairs, (pair) => [pair[2], pair[4]?.replace(/\\(.)/g, "$1") ?? pair[5]]));
}
