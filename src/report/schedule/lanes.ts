// A schedule says how many processors a task has. To draw it, the processors need numbers.
import { EventQueue } from "../../engine/event-queue.js";
import { tasksByStart, type Schedule } from "../../model/schedule.js";

/** The processors from `from` up to, but without, `to`. */
export interface Lanes {
  from: number;
  to: number;
}

/** Each task's processors: side by side where a free stretch is wide enough, or else in the fewest pieces. */
export function assignLanes(schedule: Schedule, processors: number): Lanes[][] {
  const lanes = Array.from(schedule.start, (): Lanes[] => []);
  const running = new EventQueue(schedule.finish);
  const free: Lanes[] = [{ from: 0, to: processors }];
  for (const task of tasksByStart(schedule)) {
    for (const done of running.popUntil(schedule.start[task])) for (const piece of lanes[done]) release(free, piece);
    for (let needed = schedule.processors[task]; needed > 0;) {
      const stretch = choose(free, needed);
      const taken = Math.min(needed, stretch.to - stretch.from);
      lanes[task].push({ from: stretch.from, to: (stretch.from += taken) });
      if (stretch.from === stretch.to) free.splice(free.indexOf(stretch), 1);
      needed -= taken;
    }
    running.add(task);
  }
  return lanes;
}

/** The narrowest stretch that is wide enough, or else the widest. */
function choose(free: readonly Lanes[], needed: number): Lanes {
  return free.reduce((best, stretch) => {
    const [width, bestWidth] = [stretch.to - stretch.from, best.to - best.from];
    return (bestWidth < needed ? width > bestWidth : width >= needed && width < bestWidth) ? stretch : best;
  });
}

function release(free: Lanes[], { from, to }: Lanes): void {
  let at = free.findIndex((stretch) => stretch.from >= to);
  if (at < 0) at = free.length;
  if (free[at]?.from === to) to = free.splice(at, 1)[0].to;
  if (free[at - 1]?.to === from) free[at - 1].to = to;
  else free.splice(at, 0, { from, to });
}
