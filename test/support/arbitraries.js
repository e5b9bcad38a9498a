import fc from "fast-check";
import { allowedByJson } from "./oracles.js";

export function forAll(arbitrary, numRuns, check) {
  return fc.assert(
    fc.asyncProperty(arbitrary, async (value) => void (await check(value))),
    { seed: 2009, numRuns, includeErrorInReport: true },
  );
}

const fraction = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);
const unit = fc.oneof(fraction, fraction, fc.constantFrom(0, 1));

const TIMES = {
  plain: fc.integer({ min: 1000, max: 100_000 }).map((n) => n / 1000),
  whole: fc.integer({ min: 0, max: 3 }),
  wide: fc.integer({ min: -600, max: 1200 }).map((n) => 10 ** (n / 100)),
  sparse: fc.oneof(
    fc.constant(0),
    fc.integer({ min: 1, max: 2000 }).map((n) => n / 100),
  ),
  // A short task vanishes in the rounding of a sum with a long one.
  extreme: fc.oneof(
    fc.constantFrom(0, 1, 3),
    fc.integer({ min: -40, max: 40 }).map((n) => 1.3 * 10 ** n),
  ),
};

/** Speedups that grow by ever smaller steps, down to a plateau. */
const concaveShape = fc.array(unit, { maxLength: 8 }).map((steps) => {
  let speedup = 1;
  return [1, ...steps.sort((a, b) => b - a).map((step) => 1 / (speedup += step))];
});

/** Times that do not rise and work that does not fall, with plateaus anywhere. */
const monotoneShape = fc.array(unit, { maxLength: 8 }).map((steps) => {
  let time = 1;
  return [1, ...steps.map((step, i) => (time *= 1 - step / (i + 2)))];
});

const wildShape = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 1, maxLength: 8 });

const law = (type, key, value) => value.map((drawn) => (time) => ({ time, law: { type, [key]: drawn } }));
const table = (shape) => shape.map((factors) => (time) => ({ times: factors.map((factor) => factor * time) }));

const CONCAVE = [
  law("power", "d", unit),
  law("amdahl", "s", unit),
  law("roofline", "limit", fc.integer({ min: 1, max: 9 })),
  table(concaveShape),
];
const SHAPES = {
  concave: CONCAVE,
  monotone: [...CONCAVE, table(monotoneShape)],
  any: [
    ...CONCAVE,
    table(monotoneShape),
    table(wildShape),
    law(
      "communication",
      "c",
      fraction.map((c) => c / 5),
    ),
    law("formula", "expression", fc.constantFrom("1/sqrt(l)", "0.25 + 0.75/l", "1/min(l, 3)", "1/l + log2(l)/8")),
  ],
};

export const LIMIT_KINDS = [["sizes"], ["release"], ["memory"], ["sizes", "release", "memory"]];

const small = fc.integer({ min: 1, max: 6 });
const ownLimits = fc.record({
  sizes: fc.oneof(
    fc.array(small, { minLength: 1, maxLength: 3 }),
    fc.record(
      { min: small, only: fc.constantFrom("powers-of-two", "squares"), multipleOf: fc.constantFrom(2, 3) },
      { requiredKeys: [] },
    ),
    fc.record({ max: small }),
  ),
  release: fc.constantFrom(0, 0, 0.5, 1, 1, 2.3),
  memory: fc.record({ base: fc.constantFrom(0, 0.1, 0.2, 0.3, 0.45), perProcessor: fc.constantFrom(0, 0, 0.01, 0.1) }),
});

/** Releases are multiples of some task's time, and memory comes in tenths of a machine of 0.6, so that there are ties. */
function withLimits(json, drawn, kinds) {
  const timeOf = (index) =>
    json.tasks[index % json.tasks.length].time ?? json.tasks[index % json.tasks.length].times[0];
  const tasks = json.tasks.map((task, index) => {
    const all = { ...drawn[index], release: drawn[index].release * timeOf(index + 1) };
    const own = Object.fromEntries(kinds.map((kind) => [kind, all[kind]]));
    if (allowedByJson({ ...json, memory: 0.6 }, own).length === 0) delete own.sizes;
    return { ...task, ...own };
  });
  return { ...json, tasks, ...(kinds.includes("memory") && { memory: 0.6 }) };
}

const CAPACITIES = { gpu: 2, licence: 0.6, scratch: 1000 };

const ownExtras = fc.record({
  resources: fc.record(
    {
      gpu: fc.constantFrom(0, 1, 1, 2),
      licence: fc.record({ base: fc.constantFrom(0, 0.1, 0.2, 0.3), perProcessor: fc.constantFrom(0, 0.01, 0.1) }),
      scratch: fc.integer({ min: 0, max: 1000 }),
    },
    { requiredKeys: [] },
  ),
  failures: fc.constantFrom(undefined, undefined, 0, 1, 1, 3),
});

/** Whether the task has a size that its rule, its memory and its licences all allow. */
export function hasSomeSize(json, task) {
  const { base = 0, perProcessor = 0 } = task.resources?.licence ?? {};
  return allowedByJson(json, task).some((l) => base + perProcessor * l <= CAPACITIES.licence + 1e-13);
}

function withExtras(json, drawn, kinds) {
  const tasks = json.tasks.map((task, index) => {
    const own = { ...task, ...Object.fromEntries(kinds.map((kind) => [kind, drawn[index][kind]])) };
    if (!hasSomeSize(json, own)) delete own.sizes;
    return own;
  });
  const isNeeded = ([name]) => tasks.some(({ resources = {} }) => name in resources);
  const resources = Object.fromEntries(Object.entries(CAPACITIES).filter(isNeeded));
  return { ...json, tasks, ...(kinds.includes("resources") && { resources }) };
}

/** `kinds` are keys of a task: sizes, release, memory, resources and failures. */
export function limitedInstances(kinds, options = {}) {
  const count = options.tasks ?? 12;
  const eachTask = (own) => fc.array(own, { minLength: count, maxLength: count });
  const extras = kinds.filter((kind) => kind === "resources" || kind === "failures");
  const limits = kinds.filter((kind) => !extras.includes(kind));
  const limited = fc
    .tuple(instances(options), eachTask(ownLimits))
    .map(([json, drawn]) => withLimits(json, drawn, limits));
  if (extras.length === 0) return limited;
  return fc.tuple(limited, eachTask(ownExtras)).map(([json, drawn]) => withExtras(json, drawn, extras));
}

/** Instances as JSON, with m = 1, one task, zero times, identical tasks and tasks out of order among them. */
export function instances({ shapes = "any", times, tasks = 12, processors = 12 } = {}) {
  const shape = fc.oneof(...SHAPES[shapes]);
  return fc.constantFrom(...(times ? [TIMES[times]] : Object.values(TIMES))).chain((time) =>
    fc
      .record({
        m: fc.integer({ min: 1, max: processors }),
        drawn: fc.array(fc.tuple(shape, time, fc.nat(99)), { minLength: 1, maxLength: tasks, size: "max" }),
        pairs: fc.array(fc.tuple(fc.nat(999), fc.nat(999)), { maxLength: 2 * tasks, size: "max" }),
        sameness: fc.nat(4),
      })
      .map(({ m, drawn, pairs, sameness }) => {
        const made = drawn.map((own, index) => {
          const [make, scale] = sameness === 0 ? drawn[0] : own;
          return { rank: own[2], task: { id: `t${index}`, ...make(scale) } };
        });
        const ends = pairs.map((pair) => pair.map((end) => end % drawn.length).sort((a, b) => a - b));
        return {
          processors: m,
          tasks: made.sort((a, b) => a.rank - b.rank).map(({ task }) => task),
          edges: ends.filter(([from, to]) => from < to).map((pair) => pair.map((end) => `t${end}`)),
        };
      }),
  );
}

/** The instance with every time multiplied by `factor`. */
export function inUnit(json, factor) {
  const scaled = (task) =>
    task.times ? { ...task, times: task.times.map((time) => time * factor) } : { ...task, time: task.time * factor };
  const released = (task) => (task.release ? { ...task, release: task.release * factor } : task);
  return {
    ...json,
    ...(json.resizeCost && { resizeCost: json.resizeCost * factor }),
    ...(json.failureRate && { failureRate: json.failureRate / factor }),
    tasks: json.tasks.map(scaled).map(released),
  };
}

/** The instance with every task released so much later. The sums are those on paper, for up to six decimals. */
export function shifted(json, offset) {
  const later = (task) => ({ ...task, release: Number((offset + (task.release ?? 0)).toFixed(6)) });
  return { ...json, tasks: json.tasks.map(later) };
}
