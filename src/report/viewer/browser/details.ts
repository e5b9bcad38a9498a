// What is known of the picked attempt and its task, as text.
import { timeText, type State } from "./state.js";

const MOST_LINKS = 40;

function element(tag: string, ...content: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

/** A button for each of some attempts. */
function links(title: string, attempts: readonly number[], textOf: (attempt: number) => string): HTMLElement {
  const buttons = attempts.slice(0, MOST_LINKS).map((attempt) => {
    const button = element("button", textOf(attempt));
    button.dataset.attempt = String(attempt);
    return button;
  });
  const rest = attempts.length > MOST_LINKS ? ` and ${attempts.length - MOST_LINKS} more` : "";
  return element("p", `${title}: `, ...buttons, attempts.length > 0 ? rest : "none");
}

/** A retry is ready when the attempt before it fails. */
function readyTime({ data, attempts }: State, attempt: number, finish: readonly number[]): number {
  if (attempts.numberOf(attempt) > 1) return finish[attempt - 1];
  const task = attempts.taskOf(attempt);
  return data.predecessors[task].reduce(
    (latest, before) => Math.max(latest, finish[attempts.lastOf(before)]),
    data.releases?.[task] ?? 0,
  );
}

function timesTable(state: State, attempt: number): HTMLElement {
  const { data } = state;
  const row = (tag: string, cells: readonly string[]): HTMLElement =>
    element("tr", ...cells.map((cell) => element(tag, cell)));
  const rows = data.schedules.map(({ policy, start, finish, sizes, chain }) => {
    const ready = readyTime(state, attempt, finish);
    const instants = [ready, start[attempt], finish[attempt]].map((time) => data.tickAtOrigin + time);
    const times = [...instants, finish[attempt] - start[attempt]].map((time) => timeText(time, 5));
    return row("td", [policy, sizes[attempt], ...times, chain.includes(attempt) ? "yes" : "no"]);
  });
  const header = row("th", ["policy", "processors", "ready", "start", "finish", "duration", "critical"]);
  return element("table", header, ...rows);
}

export function describePicked(state: State): (Node | string)[] {
  const { current: attempt, data, successors, attempts } = state;
  if (attempt === undefined) return ["Point at a task, search for one, or press n."];
  const task = attempts.taskOf(attempt);
  const own = attempts.allOf(task);
  const isRetried = own.length > 1;
  const outcome = attempts.hasFailed(attempt) ? "failed" : "succeeded";
  const which = `attempt ${attempts.numberOf(attempt)} of ${own.length}, ${outcome}`;
  const before = data.predecessors[task].map((other) => attempts.lastOf(other));
  const after = successors[task].map((other) => attempts.firstOf(other));
  const nameOf = (other: number): string => data.ids[attempts.taskOf(other)];
  return [
    element("h2", data.ids[task], ...(isRetried ? [" ", element("small", which)] : [])),
    element("p", `LP duration${isRetried ? " of all attempts" : ""}: ${timeText(data.lpDurations[task], 5)}`),
    data.limits?.[task] ? element("p", `Limits: ${data.limits[task]}`) : "",
    data.demands?.[task] ? element("p", `Demands: ${data.demands[task]}`) : "",
    timesTable(state, attempt),
    isRetried ? links("Attempts", own, (other) => String(attempts.numberOf(other))) : "",
    links("Predecessors", before, nameOf),
    links("Successors", after, nameOf),
  ];
}
