// Studies in which every optional feature is drawn, each apart from the others. features.test.js runs them.
import fc from "fast-check";
import { POLICY_TYPES } from "#dist/policies/registry";
import { hasSomeSize, limitedInstances } from "./arbitraries.js";
import { fixture } from "./helpers.js";

/** The manual says when these do. */
export const MAY_DECLINE = ["series-parallel", "ludwig-tiwari", "two-shelves"];

/** With the knowledge "ready", these run, and the other built-in policies decline. */
export const ONLINE = [
  ...["greedy", "online", "online-area", "fair", "lpa", "equipartition", "snakemake", "nextflow"],
  ...["shuffled greedy", "longest first", "restless", "one by one"],
];

const FILES_IN_A_STUDY = Number(process.env.ALLOT_CASES ?? 12);

/** What only a whole study can vary. */
const STUDIES = [
  { solver: "flow", gap: 0, processors: 6 },
  { solver: "flow", gap: 0, processors: 1 },
  { solver: "flow", gap: 0.01, processors: 9 },
  { solver: "highs", gap: 0, processors: 4 },
  { solver: "js", gap: 0, processors: 3 },
  { solver: "flow", gap: 0, processors: 5, knowledge: "ready" },
];

const POLICIES = [
  ...Object.entries(POLICY_TYPES).map(([type, { isSlow }]) => ({
    type,
    name: type,
    ...(isSlow && { steps: type === "optimal" ? 30_000 : 300 }),
  })),
  { type: "jansen-zhang", name: "shuffled", ties: "random", priority: "arrival", optimum: "middle" },
  { type: "greedy", name: "shuffled greedy", ties: "random" },
  { type: "fair", name: "longest first", priority: "longest-task" },
  { module: fixture("policies/restless.mjs"), name: "restless" },
  { command: [process.execPath, fixture("policies/serial.cjs")], name: "serial" },
  { command: [process.execPath, fixture("policies/one-by-one.cjs")], name: "one by one" },
];

const METRICS = [{ module: fixture("metrics/totals.mjs") }];

const TASKS = 9;

/** Releases have few decimals, so that Unix time can hold them too. */
const release = fc.constantFrom(0, 0, 0.5, 1, 1, 2.3, 7, 40.125);

const file = (processors) =>
  fc
    .record({
      limits: fc.subarray(["sizes", "memory", "resources", "failures"]),
      times: fc.constantFrom("plain", "whole", "whole", "sparse"),
      releases: fc.option(fc.array(release, { minLength: TASKS, maxLength: TASKS }), { freq: 3 }),
      firstRelease: fc.constantFrom(0, 3, 1000),
      resizeCost: fc.constantFrom(undefined, 0.05, 1),
      risk: fc.constantFrom(undefined, undefined, undefined, 0.3, 1),
    })
    .chain(({ limits, times, releases, firstRelease, resizeCost, risk }) =>
      limitedInstances(limits, { times, tasks: TASKS, processors }).map((json) => {
        const tasks = json.tasks.map(({ sizes, ...task }, index) => ({
          ...task,
          ...(hasSomeSize({ ...json, processors }, { ...task, sizes }) && { sizes }),
          ...(releases && { release: firstRelease + releases[index] }),
        }));
        const longest = Math.max(1, ...tasks.map(({ time, times: table }) => time ?? table[0]));
        const failureRate = risk && risk / longest;
        return JSON.parse(JSON.stringify({ ...json, processors, tasks, resizeCost, failureRate }));
      }),
    );

export function drawStudies(seed) {
  return STUDIES.map((settings, index) => {
    const drawn = fc.sample(file(settings.processors), {
      seed: seed + index,
      numRuns: FILES_IN_A_STUDY,
      unbiased: true,
    });
    const files = Object.fromEntries(drawn.map((json, number) => [`case${number}.json`, json]));
    const workloads = Object.keys(files).map((name) => ({ file: name }));
    // The first σ is one at which `refined` still follows its plan.
    const noise = [0, index % 2 === 0 ? 0.1 : 0.5];
    const common = { replicates: 1, tight: true, policies: POLICIES, metrics: METRICS };
    return { files, scenario: { ...settings, ...common, noise, workloads } };
  });
}
