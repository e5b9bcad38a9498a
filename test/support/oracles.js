import { asUserSees } from "./inside.js";
// Slow, plain answers that share no code with the product.

export const sizesOf = ({ processors }) => Array.from({ length: processors }, (_, index) => index + 1);
/** A task's allowed sizes, straight from its JSON. */
export function allowedByJson(json, { sizes = {}, memory = 0 }) {
  const { min = 1, max = Infinity, multipleOf = 1, only } = sizes;
  const root = { "powers-of-two": Math.log2, squares: Math.sqrt }[only] ?? Number;
  return sizesOf(json).filter(
    (l) =>
      (Array.isArray(sizes)
        ? sizes.includes(l)
        : l >= min && l <= max && l % multipleOf === 0 && Number.isInteger(root(l))) &&
      (memory.base ?? memory) + (memory.perProcessor ?? 0) * l <= (json.memory ?? Infinity) + 1e-13,
  );
}
export const tasksOf = ({ size }) => [...Array(size).keys()];
const before = (instance, task) => [...instance.graph.predecessors(task)];

export function longestPath(instance, durations) {
  const known = new Map();
  const finish = (task) =>
    known.get(task) ??
    known
      .set(task, durations[task] + Math.max(instance.release(task), ...before(instance, task).map(finish)))
      .get(task);
  return Math.max(...tasksOf(instance).map(finish));
}

/** The first instant at which a task that takes time can start. */
export function firstStart(instance) {
  const ready = (task) => Math.max(instance.release(task), ...before(instance, task).map(ready));
  const takesTime = (task) => sizesOf(instance).some((l) => instance.time(task, l) > 0);
  // A task after one that takes time is never the first.
  const isFirst = (task) => before(instance, task).every((other) => !takesTime(other) && isFirst(other));
  const starts = tasksOf(instance).filter(takesTime).filter(isFirst).map(ready);
  return Math.min(...(starts.length > 0 ? starts : tasksOf(instance).map(ready)));
}

/** The earliest start from which `size` processors and the task's resources stay free for `time`, among the placed tasks. */
function earliestStart(instance, placed, task, size, time) {
  const ready = Math.max(instance.release(task), ...before(instance, task).map((other) => placed.get(other).finish));
  if (time === 0) return ready;
  const others = [...placed.values()];
  const load = (at, amount) =>
    [...placed].reduce(
      (total, [other, o]) => total + (o.start <= at && at < o.finish ? amount(other, o.size) : 0),
      amount(task, size),
    );
  const view = asUserSees(instance);
  const fits = (at) =>
    load(at, (_, l) => l) <= instance.processors &&
    Object.entries(view.resources).every(
      ([name, capacity]) => load(at, (each, l) => view.demand(each, l, name)) <= capacity * (1 + 1e-12),
    );
  return [ready, ...others.map(({ finish }) => finish).filter((finish) => finish > ready)]
    .sort((a, b) => a - b)
    .find((start) => fits(start) && others.every((o) => o.start <= start || o.start >= start + time || fits(o.start)));
}

const readyTasks = (instance, placed) =>
  tasksOf(instance).filter((task) => !placed.has(task) && before(instance, task).every((other) => placed.has(other)));

/** The paper's Table 1, line by line. Ties go to tasks of zero time, then by `urgency`, then by input order. */
export function paperList(instance, allotment, urgency) {
  const placed = new Map();
  while (placed.size < instance.size) {
    const offers = readyTasks(instance, placed).map((task) => {
      const [size, time] = [allotment[task], instance.time(task, allotment[task])];
      const start = earliestStart(instance, placed, task, size, time);
      return { task, size, start, finish: start + time, takesTime: Number(time > 0) };
    });
    const [first] = offers.sort(
      (a, b) => a.start - b.start || a.takesTime - b.takesTime || urgency[b.task] - urgency[a.task] || a.task - b.task,
    );
    placed.set(first.task, first);
  }
  return tasksOf(instance).map((task) => placed.get(task).start);
}

/** Every order of tasks with every size, each task in the earliest gap that holds it. It gives up on any that reaches `best`. */
export function enumerateOptimum(instance, placed = new Map(), best = Infinity) {
  const end = Math.max(0, ...[...placed.values()].map(({ finish }) => finish));
  if (end >= best || placed.size === instance.size) return Math.min(best, end);
  for (const task of readyTasks(instance, placed)) {
    for (const size of instance.sizes(task)) {
      const time = instance.time(task, size);
      const start = earliestStart(instance, placed, task, size, time);
      best = enumerateOptimum(instance, new Map(placed).set(task, { size, start, finish: start + time }), best);
    }
  }
  return best;
}

/** The least work of any mix of two sizes that takes at most `x`: the hull, by brute force. */
export function hullWork(instance, task, x) {
  const points = sizesOf(instance).map((l) => [instance.time(task, l), l * instance.time(task, l)]);
  const fast = points.filter(([time]) => time <= x * (1 + 1e-14));
  const mixes = fast.flatMap(([t, w]) =>
    points.map(([u, v]) => (u > x && u > t ? w + ((v - w) * Math.max(0, x - t)) / (u - t) : w)),
  );
  return Math.min(...mixes);
}

/** What a certificate proves, from the raw times. Throws unless its flow is a flow. */
export function certifiedValue(instance, certificate) {
  const least = (task, cost) => Math.min(...instance.sizes(task).map((l) => cost(l) * instance.time(task, l)));
  if (certificate.type === "path") {
    return longestPath(
      instance,
      tasksOf(instance).map((task) => least(task, () => 1)),
    );
  }
  const [arriving, leaving] = [Array(instance.size).fill(0), Array(instance.size).fill(0)];
  [...instance.graph.edges()].forEach(([from, to], edge) => {
    if (!(certificate.edges[edge] >= 0)) throw new Error("a negative flow");
    leaving[from] += certificate.edges[edge];
    arriving[to] += certificate.edges[edge];
  });
  const { origin = 0 } = certificate;
  if (origin > firstStart(instance)) throw new Error("a task can run before the origin");
  let [cost, total] = [0, 0];
  certificate.tasks.forEach((flow, task) => {
    if (Math.max(arriving[task], leaving[task]) > flow * (1 + 1e-12)) throw new Error("flow is not conserved");
    total += flow - arriving[task];
    const { theta = 1 } = certificate;
    const share = (l) =>
      (instance.processors * asUserSees(instance).memory(task, l)) / asUserSees(instance).memoryLimit;
    cost +=
      least(task, (l) => flow + theta * l + (1 - theta) * share(l)) +
      (flow - arriving[task]) * Math.max(0, instance.release(task) - origin);
  });
  return origin + cost / (total + instance.processors);
}

/** D: the least max(longest path, work / m) over all allotments. */
export function leastValue(instance, sizes = []) {
  if (sizes.length < instance.size) {
    return Math.min(...sizesOf(instance).map((l) => leastValue(instance, [...sizes, l])));
  }
  const durations = sizes.map((l, task) => instance.time(task, l));
  return Math.max(
    longestPath(instance, durations),
    durations.reduce((work, time, task) => work + sizes[task] * time, 0) / instance.processors,
  );
}

/** CPA's allotment, with every path found afresh at each step. */
export function plainCpa(instance) {
  const sizes = tasksOf(instance).map((task) => instance.instantSize(task) ?? 1);
  for (;;) {
    const times = sizes.map((l, task) => instance.time(task, l));
    const [up, down] = [[], []];
    for (const task of instance.graph.order) {
      up[task] = times[task] + Math.max(0, ...before(instance, task).map((other) => up[other]));
    }
    for (const task of instance.graph.order.toReversed()) {
      down[task] = times[task] + Math.max(0, ...[...instance.graph.successors(task)].map((other) => down[other]));
    }
    const path = Math.max(...up) * (1 - 1e-11);
    const gain = (task) => times[task] / sizes[task] - instance.time(task, sizes[task] + 1) / (sizes[task] + 1);
    const open = tasksOf(instance).filter(
      (task) =>
        up[task] + down[task] - times[task] >= path && times[task] > 0 && sizes[task] < instance.fastestSize(task),
    );
    if (
      open.length === 0 ||
      path <= times.reduce((work, time, task) => work + sizes[task] * time, 0) / instance.processors
    ) {
      break;
    }
    sizes[open.reduce((a, b) => (gain(b) - 1e-11 * times[b] > gain(a) ? b : a))]++;
  }
  return sizes.map((l, task) => instance.fastestSize(task, l));
}
