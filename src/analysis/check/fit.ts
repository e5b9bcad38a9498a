// Given the orderings, the rules of a schedule are linear in its instants. One LP for all would take quadratic time,
// so overlapping slices of time are solved one after another.
import { releaseOf, type Window } from "../../scheduling/timetable/timetable.js";
import type { Times } from "./exact.js";
import { finishOf, startOf, type Orderings, type Pieces } from "./orderings.js";
import { TimingLp, type Outcome, type Rule, type Span } from "./timing-lp.js";

/** A piece that the last round held to just its cost counts as having served it, though it may be this share shorter. */
const NEARLY = 1e-6;

/** A slice has `sliceSize` pieces, and only the times of its first half are final. */
export async function fitTimes(
  pieces: Pieces,
  orderings: Orderings,
  estimate: Times,
  sliceSize: number,
): Promise<Outcome & { times: Times }> {
  const { all } = pieces;
  const byStart = [...all.keys()].sort((a, b) => all[a].start.stated - all[b].start.stated);
  const fit = { times: estimate.slice(), broken: [] as Rule[], blamed: [] as Rule[] };
  const step = Math.ceil(sliceSize / 2);
  let tasks: number[] = [];
  for (let first = 0; first === 0 || first + step < all.length; first += step) {
    const from = all[byStart[first]].start.stated;
    const slice = byStart.slice(Math.max(0, first - step), first + 2 * step);
    const isOpen = (task: number): boolean => pieces.timetable[task].at(-1)!.finish.stated >= from;
    tasks = [...new Set([...tasks, ...slice.map((piece) => all[piece].task)])].filter(isOpen);

    const lp = new TimingLp(fit.times, instantsFrom(pieces, tasks, from));
    for (const piece of slice) requireOrder(lp, pieces, orderings, piece);
    for (const task of tasks) requireProgress(lp, pieces, task, estimate);
    const { broken, blamed } = await lp.solve();
    for (const rule of broken) fit.broken.push(rule);
    for (const rule of blamed) fit.blamed.push(rule);
  }
  return fit;
}

/** The instants of some tasks from a time on, with their windows. */
function instantsFrom(pieces: Pieces, tasks: readonly number[], from: number): Map<number, Window> {
  const instants = new Map<number, Window>();
  for (const task of tasks) {
    for (const piece of pieces.ofTask(task)) {
      const { start, finish } = pieces.all[piece];
      const earliest = Math.max(start.earliest, releaseOf(pieces.instance, task));
      if (start.stated >= from) instants.set(startOf(piece), { ...start, earliest });
      if (finish.stated >= from) instants.set(finishOf(piece), finish);
    }
  }
  return instants;
}

function requireOrder(lp: TimingLp, pieces: Pieces, { waitsFor }: Orderings, piece: number): void {
  for (const instant of new Set(waitsFor[piece])) {
    // The order within a task is part of its progress.
    if (pieces.all[instant >> 1].task === pieces.all[piece].task) continue;
    lp.require([{ from: instant, to: startOf(piece), factor: 1 }], 0, Infinity, { kind: "order", piece });
  }
}

/** The pieces of a task follow each other, and together get it just done. */
function requireProgress(lp: TimingLp, pieces: Pieces, task: number, estimate: Times): void {
  const own = pieces.ofTask(task);
  const rule: Rule = { kind: "progress", piece: own[own.length - 1] };
  const working: Span[] = [];
  let needed = 1;
  let endsAtOnce = false;
  for (const piece of own) {
    if (piece !== own[0]) lp.require([{ from: finishOf(piece - 1), to: startOf(piece), factor: 1 }], 0, Infinity, rule);
    const length = { from: startOf(piece), to: finishOf(piece), factor: 1 };
    const cost = pieces.cost(piece);
    const pace = pieces.pace(piece);
    // A piece that ends within its cost makes no progress. That is not linear, so the estimate says which pieces do.
    const isCutShort = cost > 0 && estimate[length.to] - estimate[length.from] < cost * (1 - NEARLY);
    if (isCutShort) lp.require([length], 0, cost, rule);
    else if (pace === 0) {
      lp.require([length], cost, cost, rule);
      endsAtOnce = true;
    } else {
      lp.require([length], cost, Infinity, rule);
      working.push({ ...length, factor: 1 / pace });
      needed += cost / pace;
    }
  }
  lp.require(working, endsAtOnce ? -Infinity : needed, needed, rule);
}
