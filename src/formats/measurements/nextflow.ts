// Nextflow's trace: a row for each attempt. Any column may be absent.
import { decimalOf } from "../../base/decimal.js";
import { fail } from "../../base/fields.js";
import { memoryOf } from "../../model/json/limits.js";
import { ReadContext } from "../fields/context.js";
import { timeReader } from "../text/duration.js";
import { labelOf, type Measurement } from "./measurement.js";
import { demandTexts, mapFields, type Records } from "./records.js";

export const isNextflowHeader = (has: (name: string) => boolean): boolean =>
  (has("realtime") && ["task_id", "hash", "process", "status", "%cpu", "peak_rss"].some(has)) ||
  (has("task_id") && has("hash"));

export function readNextflow(records: Records, context: ReadContext): Measurement[] {
  const map = {
    id: "name",
    kind: "process",
    time: "realtime",
    processors: "cpus",
    cpu: "%cpu",
    memory: ["memory", "peak_rss", "rss"],
  };
  const field = mapFields(records, context, map, { status: "status", wildcards: "tag", peak: "peak_rss" });
  // `duration` includes the time in the queue, and `time` is a limit, so neither stands in by itself.
  if (field.time === "\0") fail("", 'there is no column "realtime"; --time-attribute chooses another');
  const rows = records.rows.filter((row) => /^(COMPLETED|CACHED)$/i.test(row.text("status") ?? "COMPLETED"));
  context.account.leaveOut(records.rows.length - rows.length, "attempt", "that failed, were aborted or had not ended");
  // A raw trace has milliseconds and bytes, without a unit.
  const readTime = timeReader((text) => decimalOf(text) / 1000);
  const seen = new Map<string, number>();
  const textsOf = demandTexts(records, context);
  return rows.map((row, index) => {
    const [, stem, inBrackets] = /^(.*?)(?: \((.*)\))?$/s.exec(row.text(field.id) ?? "")!;
    const kind = row.text(field.kind) ?? (stem || undefined);
    // A task without a tag is named by its number, which says nothing of its sample.
    const tag =
      row.text("tag") ??
      (Number(inBrackets) <= records.rows.length && !/^0|\D/.test(inBrackets) ? undefined : inBrackets);
    const wildcards = tag === undefined ? undefined : { tag };
    const name = row.text(field.id) ?? (kind ? labelOf(kind, wildcards) : (row.text("task_id") ?? String(index + 1)));
    const count = seen.set(name, (seen.get(name) ?? 0) + 1).get(name)!;
    const time = row.number(field.time, (text) => Math.max(0, readTime(text, row.place, field.time)));
    const [memory, peak] = [field.memory, "peak_rss"].map((each) =>
      row.number(each, (text) => memoryOf(text, memoryOf("1B"))),
    );
    const load = row.number(field.cpu, (text) => decimalOf(text.replace(/\s*%$/, "")));
    const isRequest = memory && field.memory.toLowerCase() === "memory";
    const limits = isRequest ? { memory: { base: memory, perProcessor: 0 } } : undefined;
    return {
      ...{ place: row.place, key: count > 1 ? `${name} #${count}` : name, naming: "foreign", kind, wildcards, time },
      ...{ processors: row.number(field.processors), cpu: load && time && (load * time) / 100, memory: peak ?? memory },
      limits: context.demands.addTo(limits, [textsOf(row)], row.place),
    };
  });
}
