// The exact bound under limits, against HiGHS. The machine's memory is such that it and the work both bind.
import { lowerBound } from "allot-sim";
import { FAMILIES, instanceOf, printTable } from "./common.js";
import { race, warmUp } from "./peer.js";

const [TASKS, PROCESSORS] = [1000, 64];
const sizes = { only: "powers-of-two" };
const release = { uniform: [0, 600] };
const memory = { base: { uniform: [0, 8] }, perProcessor: 0.1 };
const LIMITS = {
  "powers of two": { sizes },
  "3 to 24": { sizes: { min: 3, max: 24 } },
  releases: { release },
  memory: { memory },
  all: { sizes, release, memory },
};

export default async function () {
  const instances = (limits, tasks, seeds) =>
    Object.values(FAMILIES).flatMap((graph) =>
      seeds.map((seed) =>
        instanceOf(graph, tasks, PROCESSORS, seed, { limits, machine: limits.memory && { memory: 64 } }),
      ),
    );
  await warmUp(Object.values(LIMITS).flatMap((limits) => instances(limits, 100, ["warm"])));
  const rows = [];
  for (const [name, limits] of Object.entries(LIMITS)) {
    const timed = instances(limits, TASKS, [0, 1]);
    const { flow, highs, speedup } = await race(timed, "hull", 3);
    const thetas = await Promise.all(timed.map(async (instance) => (await lowerBound(instance)).certificate.theta));
    rows.push([
      name,
      flow,
      highs,
      speedup,
      `${thetas.filter((theta) => theta > 0 && theta < 1).length} of ${timed.length}`,
    ]);
  }
  printTable(["limits", "flow, ms", "HiGHS, ms", "times as fast", "both areas bind"], rows);
}
