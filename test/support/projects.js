// Instances in which tasks compete for several resources, as in project scheduling.
import fc from "fast-check";

const named = (amounts) => Object.fromEntries(amounts.map((amount, index) => [`R${index + 1}`, amount]));

/** As JSON. Jobs are `{ id: [time, ...demands] }` and take one processor each, and edges are "a>b c>d". */
export function project(capacities, jobs, edges = "") {
  const tasks = Object.entries(jobs).map(([id, [time, ...demands]]) => ({
    id,
    times: [time],
    sizes: [1],
    resources: named(demands),
  }));
  const pairs = edges.split(" ").filter(Boolean);
  return { processors: tasks.length, resources: named(capacities), tasks, edges: pairs.map((pair) => pair.split(">")) };
}

/** Tenths, so that sums which should tie differ in their last digit. */
const demand = fc.record({
  base: fc.constantFrom(0, 0, 0.1, 0.2, 0.3, 0.4),
  perProcessor: fc.constantFrom(0, 0, 0.1),
});

/** As JSON: so many tasks on three resources, with few distinct times and demands. Each may use up to `widest` processors. */
export function contendedInstances({ tasks: count, widest }) {
  const task = fc.record({
    time: fc.constantFrom(0, 0.1, 0.2, 0.2, 0.3, 0.3, 0.5, 0.7),
    limit: fc.integer({ min: 1, max: widest }),
    release: fc.constantFrom(0, 0, 0, 0.1, 0.3),
    demands: fc.tuple(demand, demand, demand),
    parent: fc.nat(3 * count),
  });
  return fc
    .record({
      drawn: fc.array(task, { minLength: count, maxLength: count }),
      processors: fc.integer({ min: Math.max(2, widest), max: count }),
      hasReleases: fc.boolean(),
    })
    .map(({ drawn, processors, hasReleases }) => ({
      processors,
      resources: named([0.6, 0.6, 0.7]),
      tasks: drawn.map(({ time, limit, release, demands }, index) => ({
        id: `t${index}`,
        time,
        law: { type: "roofline", limit },
        sizes: { max: limit },
        ...(hasReleases && { release }),
        resources: named(demands),
      })),
      edges: drawn.flatMap(({ parent }, index) => (parent < index ? [[`t${parent}`, `t${index}`]] : [])),
    }));
}
