// The colours of a plot. Those of the tasks come from the schedule's own, which a page may replace.
import { channelsOf, lightnessOf, toHex } from "../../figures/colour.js";
import { taskTint, tint } from "../../figures/style.js";
import { HUE_STRENGTH, ownHues, type SplitTask } from "../../schedule/own-hues.js";
import type { Attempts } from "./attempts.js";
import type { ViewedSchedule } from "./data.js";

export const INK = "#1c2128";
export const SOFT = "#555d68";
export const SHADE = "#f0f2f5";
export const RESOURCE_FILL = "#b4bac3";
/** No policy has a violet. */
export const PICKED = "#6a00f4";
export const BEFORE_PICKED = "#b266ff";
/** A failed attempt has dark stripes on a light ground, or light ones where the ground is dark. */
export const FAILED = { ground: "#fbe3e3", stripes: "#b30012", lightStripes: "#ffc9c9" };

/** White text can be read on a colour that is no lighter. */
const MOST_LIGHTNESS = 0.54;
const DARK_GREY = 58;

/** The colour mixed with dark grey. */
function deepened(colour: string): string {
  const mixed = toHex(channelsOf(colour).map((channel) => channel + 0.2 * (DARK_GREY - channel)));
  return lightnessOf(mixed) > MOST_LIGHTNESS ? deepened(mixed) : mixed;
}

export class TaskColours {
  private readonly hues: Map<number, string>;

  constructor(
    private readonly schedule: ViewedSchedule,
    private readonly attempts: Attempts,
  ) {
    this.hues = ownHues(splitTasks(schedule, attempts), schedule.colour);
  }

  usual(attempt: number): string {
    if (this.attempts.hasFailed(attempt)) return FAILED.ground;
    const task = this.attempts.taskOf(attempt);
    const hue = this.hues.get(task);
    return hue ? tint(hue, HUE_STRENGTH) : taskTint(this.schedule.colour, task);
  }

  onChain(attempt: number): string {
    return deepened(this.hues.get(this.attempts.taskOf(attempt)) ?? this.schedule.colour);
  }
}

function splitTasks({ start, finish, boxes }: ViewedSchedule, attempts: Attempts): SplitTask[] {
  const split = [...boxes.keys()].filter((attempt) => boxes[attempt].length > 4);
  const tasks = new Set(split.map((attempt) => attempts.taskOf(attempt)));
  return Array.from(tasks, (task) => ({
    task,
    start: start[attempts.firstOf(task)],
    finish: finish[attempts.lastOf(task)],
  }));
}
