// Reconstructed after Marchal, Simon, Sinnen and Vivien (2018).
import { firstWhere } from "../../base/arrays.js";
import { isAtMost } from "../../base/tolerance.js";
import { allot, perTask, type Instance } from "../../model/instance.js";
import { remainingPaths } from "../../model/paths.js";
import { isRegular } from "../../model/speedup/sizes.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { Filler } from "./filler.js";

/** The size up to which no processor adds to the work. */
function perfectSize(instance: Instance, task: number): number {
  const [least, fastest] = [instance.smallestSize(task), instance.fastestSize(task)];
  const isPerfect = (l: number): boolean =>
    l <= fastest && isAtMost(l * instance.time(task, l), least * instance.time(task, least));
  if (isRegular(instance, task)) {
    return Math.max(
      1,
      firstWhere(fastest, 0, (below) => !isPerfect(below + 1)),
    );
  }
  let size = least;
  while (isPerfect(instance.sizeAbove(task, size))) size = instance.sizeAbove(task, size);
  return size;
}

class GreedyFilling extends Filler {
  private readonly perfect = allot(this.instance, (task) => perfectSize(this.instance, task));
  private readonly paths = remainingPaths(
    this.instance.graph,
    perTask(this.instance, (task) => this.instance.time(task, this.instance.fastestSize(task))),
  );

  protected want(task: number): number {
    return this.perfect[task];
  }

  protected urgency(task: number): number {
    return this.paths[task];
  }

  protected claim(task: number): number {
    return this.paths[task];
  }

  protected stride(): number {
    return this.instance.processors;
  }
}

export const greedyFilling: PolicyType<object> = {
  source: import.meta.url,
  summary:
    "resizes: by remaining path, first the sizes of perfect speedup and then up to the fastest (a reconstruction)",
  resizes: true,
  options: {},
  create: () => ({ plan: (instance) => new GreedyFilling(instance) }),
};
