// Judges a result of simulate() from the instance's public face alone. It shares no code with the validator.
import { asUserSees } from "./inside.js";
import { tasksOf } from "./oracles.js";

export const piecesOf = (task) => task.segments ?? task.attempts ?? [task];

/** The pieces of each of a task's attempts. */
export function attemptsOf(task) {
  const rest = [...piecesOf(task)];
  const failed = (task.attempts ?? []).slice(0, -1);
  return [...failed.map(({ finish }) => rest.splice(0, 1 + rest.findIndex((piece) => piece.finish >= finish))), rest];
}

/** Whether these pieces get just the whole task done. Each may be off by `doubt`. */
function isWhole(instance, task, pieces, doubt) {
  let [least, most] = [0, 0];
  pieces.forEach(({ start, finish, processors }, index) => {
    const time = instance.time(task, processors);
    const worked = finish - start - (index > 0 ? instance.resizeCost : 0);
    least += worked > doubt ? (worked - doubt) / time : 0;
    most += time > 0 ? Math.max(0, worked + doubt) / time : 1;
  });
  return !(least > 1 + 1e-9 || most < 1 - 1e-9);
}

/** Every rule that the result breaks, by name. `blur` is how far its times may be off, as at a distant origin. */
export function brokenRules(instance, { tasks }, blur = 0) {
  const broken = new Set();
  const holdings = [];
  for (const task of tasksOf(instance)) {
    const pieces = piecesOf(tasks[task]);
    const [first, last] = [pieces[0], pieces.at(-1)];
    if (first.start < instance.release(task)) broken.add("release");
    if (instance.graph.predecessors(task).some((before) => piecesOf(tasks[before]).at(-1).finish > first.start)) {
      broken.add("precedence");
    }
    if (pieces.some(({ start, finish }, index) => finish < start || start < pieces[index - 1]?.finish)) {
      broken.add("overlap");
    }
    if (pieces.some(({ processors }) => !instance.sizes(task).includes(processors))) broken.add("size");
    for (const attempt of attemptsOf(tasks[task])) {
      if (!isWhole(instance, task, attempt, blur + 1e-14 * last.finish)) broken.add("progress");
      attempt.forEach((piece, index) => {
        holdings.push({ ...piece, task, until: attempt[index + 1]?.start ?? piece.finish });
      });
    }
  }
  const view = asUserSees(instance);
  for (const { start: now } of holdings) {
    const total = (amountOf, end) =>
      holdings.reduce((sum, each) => sum + (each.start <= now && now < each[end] ? amountOf(each) : 0), 0);
    if (total(({ processors }) => processors, "finish") > instance.processors) broken.add("processors");
    for (const [name, capacity] of Object.entries(view.resources)) {
      const held = total(({ task, processors }) => view.demand(task, processors, name), "until");
      if (held > capacity * (1 + 1e-9)) broken.add(name);
    }
  }
  return [...broken];
}

/** A schedule in the validator's own form, from tasks as simulate() gives them. */
export function scheduleOf(tasks) {
  const rows = tasks.flatMap((own, task) => piecesOf(own).map((piece) => ({ ...piece, task })));
  const column = (key) => Float64Array.from(rows, (row) => row[key]);
  const pieces = {
    task: column("task"),
    start: column("start"),
    finish: column("finish"),
    size: column("processors"),
    fails: column("fails").map((flag) => flag || 0),
  };
  return { tasks: tasks.length, pieces, makespan: Math.max(...pieces.finish), resizes: rows.length > tasks.length };
}
