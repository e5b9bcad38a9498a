// What a policy can use. The editor completes these names, and the page lists them below it.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { element } from "../../../report/viewer/browser/dom.js";

/** By the name that the examples give to each object. */
export const MEMBERS: Record<string, Record<string, string>> = {
  event: {
    time: "The present time",
    free: "The number of idle processors",
    ready: "The tasks that have just become ready. Each is told once, so remember those that you do not start.",
    finished: "The tasks that have just finished",
    freeResources: "What is free of each resource, if the machine has any",
  },
  instance: {
    size: "The number of tasks. They are numbered from 0.",
    processors: "The number of processors",
    ids: "Each task's name",
    "time(task, l)": "The task's estimated time on l processors",
    "fastestSize(task, limit)": "The fewest processors, up to the limit, on which the task is fastest",
    "sizes(task)": "The processor counts that the task is allowed",
    "demand(task, l, name)": "What the task holds of a resource",
    graph: "The precedence constraints",
  },
  "instance.graph": {
    "predecessors(task)": "The tasks that it waits for",
    "successors(task)": "The tasks that wait for it",
    order: "All tasks, each after its predecessors",
  },
  tools: {
    "fractionalDurations()": "Each task's time in the LP. Use await, in an async plan.",
    "lowerBound()": "The LP bound. Use await.",
    "random()": "A seeded random number from 0 to 1",
    noise: "How far real times stray from the estimates",
  },
};

export function completeMember(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/\b(event|instance|tools|graph)\.\w*/);
  if (!typed) return null;
  const [owner, begun] = typed.text.split(".");
  const members = MEMBERS[owner === "graph" ? "instance.graph" : owner];
  const options = Object.entries(members).map(([signature, info]): Completion => {
    const [label, parameters] = signature.split(/(?=\()/);
    return { label, detail: parameters, info, type: parameters ? "method" : "property" };
  });
  return { from: typed.to - begun.length, options, validFor: /^\w*$/ };
}

export function reference(): HTMLElement {
  const code = (text: string): HTMLElement => element("code", {}, text);
  const rows = Object.entries(MEMBERS).flatMap(([owner, members]) =>
    Object.entries(members).flatMap(([signature, meaning]) => [
      element("dt", {}, code(`${owner}.${signature}`)),
      element("dd", {}, meaning),
    ]),
  );
  return element(
    "details",
    { className: "reference" },
    element("summary", {}, "What a policy can use"),
    element(
      "p",
      {},
      code("plan(instance, tools)"),
      " is called once for each run. It returns an object whose ",
      code("decide(event)"),
      " is called at time 0, and whenever tasks finish. That returns the tasks to start now, as a list of ",
      code("{ task, processors }"),
      ".",
    ),
    element(
      "p",
      {},
      "Or return ",
      code("listSchedule(instance, sizes, priorities)"),
      ", imported from ",
      code('"allot-sim"'),
      ", which starts each task on the processors that you have chosen for it as soon as it fits.",
    ),
    element("dl", {}, ...rows),
  );
}
