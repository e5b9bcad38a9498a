// The times in the answer of `allot advise`: the replay of the measured run, and those to expect.
import type { Advice } from "../../advice/answer.js";
import { plural } from "../../base/errors.js";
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
  const replay =
    `The measured run took ${wallTime(measuredMakespan)}, for ${plural(run.jobs, "job")} ${cores}. ` +
    `Replayed in the model, it takes ${wallTime(replayedMakespan)}${missText(replayedMakespan, measuredMakespan)}.`;
  return [replay, run.doubt, `Read from ${run.file}`, run.remark].map(paragraph).join("");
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
  const table = textTable({
    header: ["cores", ...(hasPresent ? ["as it is now"] : []), "with the advice", "at best", "core-hours"],
    rows: all.map((advice) => [
      String(advice.processors),
      ...(hasPresent ? [presentOf(advice)] : []),
      rangeText(advice.makespanRange),
      wallTime(advice.lowerBound),
      rangeText(advice.makespanRange, (seconds) =>
        String(Number(((advice.processors * seconds) / 3600).toPrecision(3))),
      ),
    ]),
    labelColumns: 1,
  });
  return table + [rangeNote(all), noGainNote(all)].map(paragraph).join("");
}

function rangeNote(all: readonly Advice[]): string | undefined {
  if (all.every(({ makespanRange: [least, most] }) => wallTime(least) === wallTime(most))) return undefined;
  return "The time is a range because some counts were not measured, and a program may gain nothing from more threads.";
}

function noGainNote(all: readonly Advice[]): string | undefined {
  const without = all.filter(({ gains }) => !gains).map(({ processors }) => processors);
  if (without.length === 0) return undefined;
  const cores = without.length > 1 ? `${without.join(", ")} cores` : plural(without[0], "core");
  return `Nothing can safely be gained on ${cores} by changing the counts of threads.`;
}
