// What is known of the picked task, as text.
import { timeText, type State } from "./state.js";

const MOST_NEIGHBOURS = 40;

function element(tag: string, ...content: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

function neighbours(title: string, tasks: readonly number[], ids: readonly string[]): HTMLElement {
  const buttons = tasks.slice(0, MOST_NEIGHBOURS).map((task) => {
    const button = element("button", ids[task]);
    button.dataset.task = String(task);
    return button;
  });
  const rest = tasks.length > MOST_NEIGHBOURS ? ` and ${tasks.length - MOST_NEIGHBOURS} more` : "";
  return element("p", `${title}: `, ...buttons, tasks.length > 0 ? rest : "none");
}

export function describeTask({ current: task, data, successors }: State): (Node | string)[] {
  if (task === undefined) return ["Point at a task, search for one, or press n."];
  const row = (tag: string, cells: readonly string[]): HTMLElement =>
    element("tr", ...cells.map((cell) => element(tag, cell)));
  const rows = data.schedules.map(({ policy, start, finish, sizes, chain }) => {
    const ready = data.predecessors[task].reduce(
      (latest, before) => Math.max(latest, finish[before]),
      data.releases?.[task] ?? 0,
    );
    const instants = [ready, start[task], finish[task]].map((time) => data.tickAtOrigin + time);
    const times = [...instants, finish[task] - start[task]].map((time) => timeText(time, 5));
    return row("td", [policy, sizes[task], ...times, chain.includes(task) ? "yes" : "no"]);
  });
  return [
    element("h2", data.ids[task]),
    element("p", `LP duration: ${timeText(data.lpDurations[task], 5)}`),
    data.limits?.[task] ? element("p", `Limits: ${data.limits[task]}`) : "",
    element("table", row("th", ["policy", "processors", "ready", "start", "finish", "duration", "critical"]), ...rows),
    neighbours("Predecessors", data.predecessors[task], data.ids),
    neighbours("Successors", successors[task], data.ids),
  ];
}
