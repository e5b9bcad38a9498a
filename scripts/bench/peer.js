// Our solver against HiGHS on the same programs.
import { HIGHS_OPTIONS, loadHighs, segmentModel } from "#dist/allotment/highs";
import { createProgram } from "#dist/allotment/program";
import { solveProgram } from "#dist/allotment/solve";
import { geometricMean, median, milliseconds } from "./common.js";

/** HiGHS is given whichever of these is fastest on each instance. All are dual simplex; presolve only slows it. */
const SETTINGS = [{}, { simplex_scale_strategy: 0 }, { simplex_dual_edge_weight_strategy: 1 }];

/**
 * Our time is from the instance to a checked least-work solution. HiGHS's is one solve for the value alone,
 * on arrays that are already built.
 */
export async function race(instances, curve, rounds) {
  const highs = await loadHighs();
  const results = [];
  for (const instance of instances) {
    const { data, unit } = segmentModel(createProgram(instance, { curve }));
    let ours, theirs;
    const flow = async () => (ours = await solveProgram(createProgram(instance, { curve })));
    const peer = (setting) =>
      highs.withModel(data, (model) => {
        model.options.set({ ...HIGHS_OPTIONS, ...setting });
        model.run();
        theirs = unit * model.getObjectiveValue();
      });
    const [flowTimes, peerTimes] = [[], SETTINGS.map(() => [])];
    for (let round = 0; round < rounds; round++) {
      for (const [index, setting] of SETTINGS.entries()) {
        peerTimes[index].push(await milliseconds(() => peer(setting)));
        for (let repeat = 0; repeat < 3; repeat++) flowTimes.push(await milliseconds(flow));
      }
    }
    const error = Math.abs(ours.lower / theirs - 1);
    if (ours.solver !== "flow" || !(error <= 1e-7)) {
      throw new Error(`${ours.solver} gives ${ours.lower}, and HiGHS ${theirs}`);
    }
    results.push({ flow: median(flowTimes), highs: Math.min(...peerTimes.map(median)), error });
  }
  return {
    flow: median(results.map(({ flow }) => flow)),
    highs: median(results.map(({ highs }) => highs)),
    speedup: geometricMean(results.map(({ flow, highs }) => highs / flow)),
    error: Math.max(...results.map(({ error }) => error)),
  };
}

/** Gives both sides' compilers time to finish. */
export async function warmUp(instances, curve) {
  for (let pass = 0; pass < 200; pass++) {
    for (const instance of instances) await solveProgram(createProgram(instance, { curve }));
  }
  await race(instances, curve, 5);
}
