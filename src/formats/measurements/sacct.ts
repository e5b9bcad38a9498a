// Slurm's accounting. `7.batch` is a step of job 7, and `7_2` a job of an array.
import { groupBy, largest } from "../../base/arrays.js";
import { decimalOf } from "../../base/decimal.js";
import { fail } from "../../base/fields.js";
import { memoryOf } from "../../model/json/limits.js";
import { ReadContext } from "../fields/context.js";
import { labelOf, type Measurement } from "./measurement.js";
import { demandTexts, mapFields, type Rec, type Records } from "./records.js";

export const isSacctHeader = (has: (name: string) => boolean): boolean =>
  (has("jobid") || has("jobidraw")) && (has("elapsed") || has("elapsedraw") || has("exitcode"));

/** [DD-[HH:]]MM:SS[.fff], in seconds. */
function slurmTime(text: string): number {
  const found = /^(?:(\d+)-)?(?:(\d+):)?(\d+):(\d+(?:\.\d+)?)$/.exec(text);
  return found
    ? [86400, 3600, 60, 1].reduce((total, unit, i) => total + unit * Number(found[i + 1] ?? 0), 0)
    : decimalOf(text);
}

export function readSacct(records: Records, context: ReadContext): Measurement[] {
  const map = {
    id: ["JobID", "JobIDRaw"],
    kind: "JobName",
    time: ["Elapsed", "ElapsedRaw"],
    processors: ["AllocCPUS", "NCPUS"],
    cpu: "TotalCPU",
    memory: "MaxRSS",
  };
  const field = mapFields(records, context, map, { status: "State", wildcards: "Comment" });
  if (field.time === "\0") fail("", "there is no column Elapsed; add it to sacct's --format");
  const idOf = (row: Rec): string => row.text(field.id) ?? fail(row.place, "a row has no JobID");
  const steps = groupBy(records.rows, (row) => idOf(row).split(".")[0]);
  const all = records.rows.filter((row) => !idOf(row).includes("."));
  const jobs = all.filter((row) =>
    /^(COMPLETED|CD)$/i.test(row.text("State") ?? (row.text("ExitCode") ?? "0:0").replace(/^0:0$/, "CD")),
  );
  context.account.leaveOut(all.length - jobs.length, "job", "that did not complete");
  const textsOf = demandTexts(records, context);
  return jobs.map((row) => {
    const [, rule, rest] = /^rule_(.+?)(?:_wildcards_(.*))?$/.exec(row.text("Comment") ?? "") ?? [];
    const kind = (context.columns.kind === undefined && rule) || row.text(field.kind);
    const wildcards = rest ? { "#0": rest } : undefined;
    const peaks = steps
      .get(idOf(row))!
      .map((step) => step.number(field.memory, (text) => memoryOf(text, memoryOf("1B"))) ?? 0);
    return {
      ...{
        place: row.place,
        key: idOf(row),
        naming: "foreign",
        kind,
        wildcards,
        label: kind && labelOf(kind, wildcards ?? { job: idOf(row) }),
      },
      ...{ time: row.number(field.time, slurmTime), cpu: row.number(field.cpu, slurmTime) || undefined },
      ...{ processors: row.number(field.processors), memory: largest(peaks) || undefined },
      limits: context.demands.addTo(undefined, [textsOf(row)], row.place),
    };
  });
}
