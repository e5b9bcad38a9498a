// The violations that no choice of times within the windows could avoid. They make for the clearest messages.
import { listed, quote } from "../../base/errors.js";
import { ROUNDING } from "../../base/tolerance.js";
import { nameOf, type Instance } from "../../model/instance.js";
import { invalid, progressOf, releaseOf, taskName, type Piece, type Timetable } from "./timetable.js";

/** Whatever its true times, a piece holds this much between these two instants. */
interface Holding {
  readonly piece: Piece;
  readonly from: number;
  readonly to: number;
  readonly amount: number;
}

/** Throws a CheckError for the first that it finds. To find none does not show that the timetable is valid. */
export function refuseViolations(instance: Instance, timetable: Timetable): void {
  const soonestEnds = new Float64Array(instance.size);
  const processors: Holding[] = [];
  const holdings = instance.scarce.map((): Holding[] => []);
  for (const task of instance.graph.order) {
    const pieces = timetable[task];
    let soonest = soonestStart(instance, timetable, task, soonestEnds);
    pieces.forEach((piece, index) => {
      if (soonest > piece.start.latest) {
        invalid(`the segments of ${taskName(instance, task)} overlap at time ${piece.entry!.start}`);
      }
      soonest = Math.max(soonest, piece.start.earliest);
      const leastTime = pieces.length === 1 ? instance.time(task, piece.processors) : 0;
      soonest = Math.max(soonest + leastTime, piece.finish.earliest);
      const from = piece.start.latest;
      processors.push({ piece, from, to: soonest, amount: piece.processors });
      // A paused task keeps its resources.
      const to = Math.max(soonest, pieces[index + 1]?.start.earliest ?? -Infinity);
      instance.scarce.forEach((resource, kind) => {
        holdings[kind].push({ piece, from, to, amount: resource.demand(task, piece.processors) });
      });
    });
    soonestEnds[task] = soonest;
    if (pieces.length > 1) refuseWrongProgress(instance, pieces);
  }
  refuseOverload(instance, processors, instance.processors, "processors");
  instance.scarce.forEach(({ capacity, unit }, kind) => refuseOverload(instance, holdings[kind], capacity, unit));
}

function soonestStart(instance: Instance, timetable: Timetable, task: number, soonestEnds: Float64Array): number {
  const { clock, graph } = instance;
  const [{ start, entry }] = timetable[task];
  const refuse = (obstacle: string): never =>
    invalid(`${taskName(instance, task)} starts at ${entry!.start}, before ${obstacle}`);
  let soonest = releaseOf(instance, task);
  if (soonest > start.latest) refuse(`its release at ${clock.reading(soonest)}`);
  for (const before of graph.predecessors(task)) {
    if (soonestEnds[before] > start.latest) {
      const end = Math.max(soonestEnds[before], timetable[before].at(-1)!.finish.stated);
      const name = quote(nameOf(instance, before));
      refuse(`its predecessor ${name} finishes at ${clock.reading(Number(end.toPrecision(12)))}`);
    }
    soonest = Math.max(soonest, soonestEnds[before]);
  }
  return soonest;
}

/** In words, with the times as they are stated. */
export function progressText(instance: Instance, pieces: readonly Piece[]): string {
  const done = progressOf(instance, pieces, ({ start, finish }) => finish.stated - start.stated);
  const { task, entry } = pieces.at(-1)!;
  const percent = Number((100 * done).toPrecision(10));
  const hint = done > 1 && instance.resizeCost === 0 ? " (no resize cost is set)" : "";
  return `${taskName(instance, task)} finishes at ${entry!.finish} with ${percent}% of it done${hint}`;
}

function refuseWrongProgress(instance: Instance, pieces: readonly Piece[]): void {
  const most = progressOf(instance, pieces, ({ start, finish }) => finish.latest - start.earliest);
  const least = progressOf(instance, pieces, ({ start, finish }) => finish.earliest - start.latest);
  if (most < 1 - ROUNDING || least > 1 + ROUNDING) invalid(progressText(instance, pieces));
}

function refuseOverload(instance: Instance, holdings: readonly Holding[], capacity: number, unit: string): void {
  const changes = holdings
    .filter(({ from, to, amount }) => from < to && amount > 0)
    .flatMap(({ piece, from, to, amount }) => [
      { piece, time: from, by: amount },
      { piece, time: to, by: -amount },
    ])
    .sort((a, b) => a.time - b.time || a.by - b.by);
  const holders = new Set<Piece>();
  let held = 0;
  for (const { piece, by } of changes) {
    if (by > 0) holders.add(piece);
    else holders.delete(piece);
    held += by;
    if (held <= capacity * (1 + 2 * ROUNDING)) continue;
    const names = Array.from(holders, ({ task }) => nameOf(instance, task)).reverse();
    invalid(`at time ${piece.entry!.start} the tasks ${listed(names, 10)} need ${held} of ${capacity} ${unit}`);
  }
}
