// A schedule says how many processors a task has. To draw it, the processors need numbers.
import { attemptByPiece, listAttempts } from "../../analysis/attempt-list.js";
import { groupBy, sum } from "../../base/arrays.js";
import { EventQueue } from "../../engine/event-queue.js";
import type { Schedule } from "../../model/schedule.js";

/** The processors from `from` up to, but without, `to`. */
export interface Lanes {
  from: number;
  to: number;
}

/**
 * Each piece's processors: side by side where a free stretch is wide enough, or else in the fewest stretches.
 * A task that is resized keeps as many of its processors as it can, and grows into their neighbours first.
 * A retry starts afresh, though on the processors of its failed attempt if they are just what it needs.
 */
export function assignLanes(schedule: Schedule, processors: number): Lanes[][] {
  const { task, start, finish, size: sizes } = schedule.pieces;
  const lanes = Array.from(start, (): Lanes[] => []);
  const running = new EventQueue(finish.length);
  const free: Lanes[] = [{ from: 0, to: processors }];
  const attempts = attemptByPiece(schedule);
  /** By task: its latest piece. */
  const last = new Map<number, number>();
  const lacking = (piece: number): number => sizes[piece] - sum(lanes[piece].map(({ from, to }) => to - from));
  const timed = [...start.keys()].filter((each) => finish[each] > start[each]).sort((a, b) => start[a] - start[b]);
  for (const [time, together] of groupBy(timed, (each) => String(start[each]))) {
    while (running.nextTime() <= Number(time)) for (const stretch of lanes[running.pop()]) release(free, stretch);
    const known = together.filter((piece) => last.has(task[piece]));
    const before = (piece: number): number => last.get(task[piece])!;
    const resized = known.filter((piece) => attempts[before(piece)] === attempts[piece]);
    const retried = known.filter((piece) => attempts[before(piece)] !== attempts[piece]);
    for (const piece of resized) {
      for (const { from, to } of lanes[before(piece)].toSorted((a, b) => b.to - b.from - (a.to - a.from))) {
        lanes[piece].push(...claim(free, from, Math.min(to, from + lacking(piece))));
      }
    }
    for (const piece of retried) {
      const [{ from, to }] = lanes[before(piece)];
      const isFree = free.some((stretch) => stretch.from <= from && to <= stretch.to);
      if (isFree && to - from === sizes[piece]) lanes[piece].push(...claim(free, from, to));
    }
    for (const piece of resized) {
      for (const own of lanes[piece]) {
        const above = free.find(({ from }) => from === own.to);
        own.to = (above && claim(free, own.to, Math.min(above.to, own.to + lacking(piece)))[0]?.to) ?? own.to;
        const below = free.find(({ to }) => to === own.from);
        own.from =
          (below && claim(free, Math.max(below.from, own.from - lacking(piece)), own.from)[0]?.from) ?? own.from;
      }
    }
    for (const piece of together) {
      for (let needed = lacking(piece); needed > 0; needed = lacking(piece)) {
        const { from, to } = choose(free, needed);
        lanes[piece].push(...claim(free, from, Math.min(to, from + needed)));
      }
      running.set(piece, finish[piece]);
      last.set(task[piece], piece);
    }
  }
  return lanes;
}

/** Takes what is free of a stretch. */
function claim(free: Lanes[], from: number, to: number): Lanes[] {
  const taken: Lanes[] = [];
  for (let at = free.length - 1; at >= 0; at--) {
    const [stretch, part] = [free[at], { from: Math.max(from, free[at].from), to: Math.min(to, free[at].to) }];
    if (part.from >= part.to) continue;
    taken.push(part);
    const rest = [
      { from: stretch.from, to: part.from },
      { from: part.to, to: stretch.to },
    ];
    free.splice(at, 1, ...rest.filter((each) => each.from < each.to));
  }
  return taken;
}

/** A stretch of processors over a stretch of time. */
export interface Box extends Lanes {
  readonly start: number;
  finish: number;
}

/** The boxes of each of listAttempts(). Where it keeps a stretch of processors through a change, that stays one box. */
export function boxesOf(schedule: Schedule, processors: number): Box[][] {
  const lanes = assignLanes(schedule, processors);
  const { start, finish } = schedule.pieces;
  return listAttempts(schedule).map(({ pieces }) => {
    const boxes: Box[] = [];
    let open: Box[] = [];
    for (const piece of pieces) {
      open = lanes[piece].map(({ from, to }) => {
        const same = open.find((box) => box.from === from && box.to === to && box.finish === start[piece]);
        return Object.assign(same ?? boxes[boxes.push({ from, to, start: start[piece], finish: 0 }) - 1], {
          finish: finish[piece],
        });
      });
    }
    return boxes;
  });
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
