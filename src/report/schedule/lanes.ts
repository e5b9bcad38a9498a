// A schedule says how many processors a task has. To draw it, the processors need numbers.
import { groupBy, sum } from "../../base/arrays.js";
import { EventQueue } from "../../engine/event-queue.js";
import { segmentsByTask, segmentsOf, type Schedule } from "../../model/schedule.js";

/** The processors from `from` up to, but without, `to`. */
export interface Lanes {
  from: number;
  to: number;
}

/**
 * Each segment's processors: side by side where a free stretch is wide enough, or else in the fewest pieces.
 * A task that is resized keeps as many of its processors as it can, and grows into their neighbours first.
 */
export function assignLanes(schedule: Schedule, processors: number): Lanes[][] {
  const { task, start, finish, processors: sizes } = segmentsOf(schedule);
  const lanes = Array.from(start, (): Lanes[] => []);
  const running = new EventQueue(finish);
  const free: Lanes[] = [{ from: 0, to: processors }];
  const last = new Map<number, Lanes[]>();
  const lacking = (segment: number): number => sizes[segment] - sum(lanes[segment].map(({ from, to }) => to - from));
  const timed = [...start.keys()].filter((each) => finish[each] > start[each]).sort((a, b) => start[a] - start[b]);
  for (const [time, together] of groupBy(timed, (each) => String(start[each]))) {
    for (const done of running.popUntil(Number(time))) for (const piece of lanes[done]) release(free, piece);
    const resized = together.filter((segment) => last.has(task[segment]));
    for (const segment of resized) {
      for (const { from, to } of last.get(task[segment])!.toSorted((a, b) => b.to - b.from - (a.to - a.from))) {
        lanes[segment].push(...claim(free, from, Math.min(to, from + lacking(segment))));
      }
    }
    for (const segment of resized) {
      for (const piece of lanes[segment]) {
        const above = free.find(({ from }) => from === piece.to);
        piece.to = (above && claim(free, piece.to, Math.min(above.to, piece.to + lacking(segment)))[0]?.to) ?? piece.to;
        const below = free.find(({ to }) => to === piece.from);
        piece.from =
          (below && claim(free, Math.max(below.from, piece.from - lacking(segment)), piece.from)[0]?.from) ??
          piece.from;
      }
    }
    for (const segment of together) {
      for (let needed = lacking(segment); needed > 0; needed = lacking(segment)) {
        const { from, to } = choose(free, needed);
        lanes[segment].push(...claim(free, from, Math.min(to, from + needed)));
      }
      running.add(segment);
      if (schedule.segments) last.set(task[segment], lanes[segment]);
    }
  }
  return lanes;
}

/** Takes what is free of a stretch. */
function claim(free: Lanes[], from: number, to: number): Lanes[] {
  const taken: Lanes[] = [];
  for (let at = free.length - 1; at >= 0; at--) {
    const [stretch, piece] = [free[at], { from: Math.max(from, free[at].from), to: Math.min(to, free[at].to) }];
    if (piece.from >= piece.to) continue;
    taken.push(piece);
    const rest = [
      { from: stretch.from, to: piece.from },
      { from: piece.to, to: stretch.to },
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

/** Each task's boxes. Where it keeps a stretch of processors through a change, that stays one box. */
export function boxesOf(schedule: Schedule, processors: number): Box[][] {
  const [lanes, { start, finish }] = [assignLanes(schedule, processors), segmentsOf(schedule)];
  return segmentsByTask(schedule).map((own) => {
    const boxes: Box[] = [];
    let open: Box[] = [];
    for (const segment of own) {
      open = lanes[segment].map(({ from, to }) => {
        const same = open.find((box) => box.from === from && box.to === to && box.finish === start[segment]);
        return Object.assign(same ?? boxes[boxes.push({ from, to, start: start[segment], finish: 0 }) - 1], {
          finish: finish[segment],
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
