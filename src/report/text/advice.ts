import type { Advice } from "../../advice/answer.js";
import { measuringText } from "../../advice/settings.js";
import { plural } from "../../base/errors.js";
import { textTable } from "../tables/table.js";
import { printable } from "./escape.js";

export function wallTime(seconds: number): string {
  if (seconds < 99.5) return `${Number(seconds.toPrecision(3))} s`;
  const [whole, minutes] = [Math.round(seconds), Math.round(seconds / 60)];
  return whole < 3600
    ? `${Math.floor(whole / 60)} min ${whole % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** The threads of each rule, with a column for each machine, and the times to expect. */
export function adviceText(all: readonly Advice[]): string {
  const [first] = all;
  const rules = textTable({
    header: [
      "rule",
      "speedup",
      "jobs",
      ...all.map(({ processors }) => (all.length > 1 ? `on ${processors}` : "threads")),
    ],
    rows: first.rules.map(({ name, jobs, curve, measuredOn }, rule) => [
      name,
      {
        measured: measuredOn.length > 1 ? `measured on ${measuredOn.join(", ")}` : "given",
        estimated: `estimated from one run on ${measuredOn[0]}`,
        unknown: "unknown, so left as it is",
      }[curve],
      String(jobs),
      ...all.map((advice) => String(advice.rules[rule].threads)),
    ]),
    labelColumns: 2,
  });
  const hasPresent = all.some(({ presentMakespan }) => presentMakespan !== undefined);
  const times = textTable({
    header: ["cores", "predicted", ...(hasPresent ? ["as it is now"] : []), "at best", "core-hours"],
    rows: all.map(({ processors, makespan, presentMakespan, lowerBound }) => [
      String(processors),
      wallTime(makespan),
      ...(hasPresent ? [presentMakespan === undefined ? "-" : wallTime(presentMakespan)] : []),
      wallTime(lowerBound),
      String(Number(((processors * makespan) / 3600).toPrecision(3))),
    ]),
    labelColumns: 1,
  });
  return `${rules}\n${times}`;
}

export function nextText(advice: Advice): string {
  const { next } = advice;
  if (!next) return "No further measurement is likely to change much.\n";
  return `Most worth measuring next: ${printable(next.rule)} on ${plural(next.threads, "thread")}. Keep the earlier measurements, and\n  ${measuringText(advice)}\n`;
}
