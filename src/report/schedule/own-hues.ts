// A task that is drawn as several boxes gets a hue of its own, by which the eye can gather them.
import { colourDistance } from "../figures/colour.js";
import { taskTint, tint } from "../figures/style.js";

/** Neighbours in this list differ most. None is violet, which the viewer keeps for the picked task. */
const HUES = "#e69f00 #2a9df4 #1a9850 #e7298a #d9cb00 #2244bb #e34a1c #00b8b0 #8c564b #86c01e".split(" ");
/** Nearer than this to one of the policy's tints, a piece would pass for a whole task. */
const TOO_NEAR = 0.055;
/** The first so many tasks have all the tints. */
const TINTS = 13;

/** How much of its hue a box has, for tint(). Black text can be read on it. */
export const HUE_STRENGTH = 0.55;

/** From a task's first start to its last finish. */
export interface SplitTask {
  readonly task: number;
  readonly start: number;
  readonly finish: number;
}

/** Each takes the hue that has been free for longest. So tasks that overlap in time differ while the hues last. */
export function ownHues(tasks: readonly SplitTask[], policyColour: string): Map<number, string> {
  const tints = Array.from({ length: TINTS }, (_, task) => taskTint(policyColour, task));
  const choices = HUES.filter((hue) => tints.every((own) => colourDistance(tint(hue, HUE_STRENGTH), own) >= TOO_NEAR));
  const freeFrom = choices.map(() => -Infinity);
  const hues = new Map<number, string>();
  for (const { task, finish } of tasks.toSorted((a, b) => a.start - b.start)) {
    const choice = freeFrom.indexOf(Math.min(...freeFrom));
    freeFrom[choice] = Math.max(freeFrom[choice], finish);
    hues.set(task, choices[choice]);
  }
  return hues;
}
