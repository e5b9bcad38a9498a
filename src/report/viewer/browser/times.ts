// When an attempt ran in each schedule, and on how many processors.
import { plural } from "../../../base/errors.js";
import type { Piece, ViewedSchedule } from "./data.js";
import { element } from "./dom.js";
import { fillWith } from "./long-list.js";
import { printerFor, timeText } from "./numbers.js";
import type { State } from "./state.js";

const DURATION_DIGITS = 5;

/** A retry is ready when the attempt before it fails. */
function readyTime({ data, attempts }: State, attempt: number, finish: readonly number[]): number {
  if (attempts.numberOf(attempt) > 1) return finish[attempt - 1];
  const task = attempts.taskOf(attempt);
  return data.predecessors[task].reduce(
    (latest, before) => Math.max(latest, finish[attempts.lastOf(before)]),
    data.releases?.[task] ?? 0,
  );
}

/** Such as "4", or "2–8" for the least and the most. */
function sizesText({ sizes, pieces }: ViewedSchedule, attempt: number): string {
  let least = sizes[attempt];
  let most = least;
  for (const [, , size] of pieces[attempt] ?? []) {
    least = Math.min(least, size);
    most = Math.max(most, size);
  }
  return least === most ? String(most) : `${least}–${most}`;
}

/** Prints times of the data as the axis has them, with the digits that tell them apart. */
function instantsPrinter({ data }: State, times: readonly number[]): (time: number) => string {
  const print = printerFor(times.map((time) => data.tickAtOrigin + time));
  return (time) => print(data.tickAtOrigin + time);
}

export function summaryOf(state: State, schedule: ViewedSchedule, attempt: number): string {
  const name = state.data.ids[state.attempts.taskOf(attempt)];
  const times = [schedule.start[attempt], schedule.finish[attempt]];
  const [start, finish] = times.map(instantsPrinter(state, times));
  const sizes = sizesText(schedule, attempt);
  const outcome = state.attempts.hasFailed(attempt) ? ", failed" : "";
  return `${name}: ${sizes} processor${sizes === "1" ? "" : "s"}, ${start} to ${finish}${outcome}`;
}

function row(tag: "th" | "td", cells: readonly string[]): HTMLElement {
  return element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
}

function table(header: readonly string[], body: HTMLElement): HTMLElement {
  const whole = element("table", {}, element("thead", {}, row("th", header)), body);
  return element("div", { className: "viewer-table" }, whole);
}

export function timesTable(state: State, attempt: number): HTMLElement {
  const rows = state.data.schedules.map((schedule) => {
    const { policy, start, finish, chain } = schedule;
    const times = [readyTime(state, attempt, finish), start[attempt], finish[attempt]];
    const instants = times.map(instantsPrinter(state, times));
    const duration = timeText(finish[attempt] - start[attempt], DURATION_DIGITS);
    const isCritical = chain.includes(attempt);
    return row("td", [policy, sizesText(schedule, attempt), ...instants, duration, isCritical ? "yes" : "no"]);
  });
  const header = ["policy", "processors", "ready", "start", "finish", "duration", "critical"];
  const times = table(header, element("tbody", {}, ...rows));
  times.classList.add("viewer-times");
  return times;
}

/** A pause is a piece without processors. */
function withPauses(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece, index): Piece[] => {
    const lastFinish = index > 0 ? pieces[index - 1][1] : piece[0];
    return lastFinish < piece[0] ? [[lastFinish, piece[0], 0], piece] : [piece];
  });
}

/** Every piece and every pause, for each schedule that resized or paused the attempt. */
export function pieceTables(state: State, attempt: number): HTMLElement[] {
  return state.data.schedules.flatMap(({ policy, pieces }) => {
    const own = pieces[attempt];
    if (!own) return [];
    const all = withPauses(own);
    const print = instantsPrinter(state, [own[0][0], ...all.map(([, finish]) => finish)]);
    const body = element("tbody");
    const more = fillWith(body, all, ([start, finish, size]) =>
      row("td", [
        size > 0 ? String(size) : "paused",
        print(start),
        print(finish),
        timeText(finish - start, DURATION_DIGITS),
      ]),
    );
    const pauses = all.length > own.length ? `, ${plural(all.length - own.length, "pause")}` : "";
    const title = element("h3", {}, `${policy}: ${plural(own.length, "piece")}${pauses}`);
    const header = ["processors", "start", "finish", "duration"];
    return [element("div", { className: "viewer-pieces" }, title, table(header, body), more)];
  });
}
