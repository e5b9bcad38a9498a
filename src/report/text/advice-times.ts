// The times in the answer of `allot advise`: the replay of the measured run, and those to expect.
import type { Advice } from "../../advice/answer.js";
import { plural } from "../../base/errors.js";
import { isChanged } from "../../advice/settings/request.js";
import { textTable } from "../tables/table.js";
import { paragraph } from "./advice-layout.js";

export function wallTime(seconds: number): string {
  if (seconds < 99.5) return `${Number(seconds.toPrecision(3))} s`;
  const [whole, minutes] = [Math.round(seconds), Math.round(seconds / 60)];
  return whole < 3600
    ? `${Math.floor(whole / 60)} min ${whole % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function rangeText([least, most]: readonly [number, number], format = wallTime): string {
  return format(least) === format(most) ? format(most) : `${format(least)} to ${format(most)}`;
}

/** The measured run beside the model's time for it, and any doubt that this raises. */
export function replayText({ run, measuredMakespan, replayedMakespan }: Advice): string {
  if (!run || measuredMakespan === undefined || replayedMakespan === undefined) {
    return paragraph("These files do not record the run's wall time, so no replay can check the times below.");
  }
  const cores = `${run.coresAreStated ? "on" : "using up to"} ${plural(run.cores, "core")}`;
  const real = `The measured run took ${wallTime(measuredMakespan)}, for ${plural(run.jobs, "job")} ${cores}.`;
  const miss = missText(replayedMakespan, measuredMakespan);
  const replay = `Replayed in the model, it takes ${wallTime(replayedMakespan)}${miss}.`;
  return [real, replay, run.doubt, `Read from ${run.file}`, run.remark].map(paragraph).join("");
}

function missText(replayed: number, measured: number): string {
  if (measured === 0) return "";
  const percent = Math.round(100 * (replayed / measured - 1));
  return percent === 0 ? "" : ` (${Math.abs(percent)}% ${percent < 0 ? "less" : "more"})`;
}

/** The wall times with the advice and without it, with a row for each machine. */
export function timesText(all: readonly Advice[]): string {
  const hasPresent = all.some(({ presentMakespan }) => presentMakespan !== undefined);
  const presentOf = ({ presentMakespan, presentRange }: Advice): string =>
    presentMakespan === undefined ? "-" : rangeText(presentRange ?? [presentMakespan, presentMakespan]);
  // What a machine costs matters only beside another.
  const hasCost = all.length > 1;
  const table = textTable({
    header: [
      "cores",
      ...(hasPresent ? ["as it is now"] : []),
      "with the advice",
      "at best",
      ...(hasCost ? ["cores x hours"] : []),
    ],
    rows: all.map((advice) => [
      String(advice.processors),
      ...(hasPresent ? [presentOf(advice)] : []),
      rangeText(advice.makespanRange),
      wallTime(advice.lowerBound),
      ...(hasCost ? [costText(advice)] : []),
    ]),
    labelColumns: 1,
  });
  return table + [rangeNote(all), ...noGainNotes(all)].map(paragraph).join("");
}

function costText({ processors, makespanRange }: Advice): string {
  return rangeText(makespanRange, (seconds) => String(Number(((processors * seconds) / 3600).toPrecision(3))));
}

function rangeNote(all: readonly Advice[]): string | undefined {
  const isRange = ({ makespanRange: [least, most] }: Advice): boolean => wallTime(least) !== wallTime(most);
  // A range may have other causes, which the caveats explain.
  const hasNewCount = ({ rules }: Advice): boolean =>
    rules.some(({ threads, measuredOn }) => !measuredOn.includes(threads));
  if (!all.some((advice) => isRange(advice) && hasNewCount(advice))) return undefined;
  return (
    "The time is a range because some counts were not measured. A program may gain nothing from more threads. " +
    "A few even get slower, which only a measurement shows."
  );
}

function noGainNotes(all: readonly Advice[]): string[] {
  const without = all.filter(({ gains }) => !gains);
  if (without.length === 0) return [];
  const counts = without.map(({ processors }) => processors);
  const cores = counts.length > 1 ? `${counts.join(", ")} cores` : plural(counts[0], "core");
  const notes = [`Nothing can safely be gained on ${cores} by changing the counts of threads.`];
  if (without.some(({ rules }) => rules.some(isChanged))) {
    notes.push("The counts that change do so only to fit the machine or your limits, even where that costs time.");
  }
  return notes;
}
