// Exact times for a timetable in which some task has several pieces. Moving a change of size trades one task's
// progress against another's, so it takes an LP to find them.
import { randomStream, type Random } from "../../base/random.js";
import { LAST_DIGITS, ROUNDING } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import { releaseOf, type Timetable } from "../../scheduling/timetable/timetable.js";
import { progressText } from "../../scheduling/timetable/violations.js";
import { noRoom, type Candidate, type Times } from "./exact.js";
import { fitTimes } from "./fit.js";
import { finishOf, orderingsFor, Pieces, startOf, type Orderings } from "./orderings.js";
import type { Rule } from "./timing-lp.js";

/** Pieces in all rounds together, unless that allows fewer than the least rounds. */
const EFFORT = 30_000;
const LEAST_ROUNDS = 6;
const MOST_ROUNDS = 40;
/** Pieces in a slice, beside those that run at once. Each round looks further ahead than the one before. */
const SLICE = 800;
const SLICE_GROWTH = 200;
/** A task that lets go of a resource may be served after the one that takes it, so one pass is not always enough. */
const PASSES = 3;

/** First the times as they are stated. Then each round guesses the orderings from the last times, and fits new ones. */
export async function* candidatesForResized(instance: Instance, timetable: Timetable): AsyncGenerator<Candidate> {
  const pieces = new Pieces(instance, timetable);
  const stated = Float64Array.from(pieces.all.flatMap(({ start, finish }) => [start.stated, finish.stated]));
  yield { times: stated };
  let estimate: Times = stated;
  let orderings = orderingsFor(pieces, estimate);
  yield { times: settle(pieces, orderings, estimate) };

  const random = randomStream("resized");
  const rounds = Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, EFFORT / pieces.all.length));
  for (let round = 0; round < rounds; round++) {
    const sliceSize = SLICE + Math.min(instance.size, instance.processors) + round * SLICE_GROWTH;
    const { times, broken, blamed } = await fitTimes(pieces, orderings, estimate, sliceSize);
    yield {
      times: settle(pieces, orderings, times),
      fault: broken.length > 0 ? faultOf(pieces, broken[0]) : undefined,
    };
    // No other order can cure a task that lacks progress by itself.
    if (broken.length > 0 && instance.resizeCost === 0 && blamed.every(({ kind }) => kind === "progress")) return;
    estimate = nextEstimate(pieces, times, blamed, random);
    orderings = orderingsFor(pieces, estimate);
  }
}

function faultOf({ instance, timetable, all }: Pieces, { kind, piece }: Rule): string {
  const own = timetable[all[piece].task];
  return kind === "progress" && own.length > 1 ? progressText(instance, own) : noRoom(instance, all[piece]);
}

/** The pieces that were held up take random places among those that print alike, and so are served by others. */
function nextEstimate({ all }: Pieces, times: Times, blamed: readonly Rule[], random: Random): Times {
  const estimate = times.slice();
  for (const { piece } of blamed.filter(({ kind }) => kind === "order")) {
    const { earliest, latest } = all[piece].start;
    estimate[startOf(piece)] = earliest + (latest - earliest) * random();
  }
  return estimate;
}

/** Removes the rounding from nearly valid times: no piece starts early, and each task ends just as it is done. */
function settle(pieces: Pieces, { order, waitsFor }: Orderings, nearly: Times): Times {
  const { instance, all } = pieces;
  const times = nearly.slice();
  const left = new Float64Array(instance.size);
  for (let pass = 0; pass < PASSES; pass++) {
    left.fill(1);
    for (const piece of order) {
      const { task } = all[piece];
      let start = Math.max(times[startOf(piece)], releaseOf(instance, task));
      for (const instant of waitsFor[piece]) start = Math.max(start, times[instant]);

      const pace = pieces.pace(piece);
      const resumes = start + pieces.cost(piece);
      const done = resumes + left[task] * pace;
      let finish = Math.max(start, nearly[finishOf(piece)]);
      // An end that is right up to rounding stays, or each correction would set off a larger one after it.
      const leeway = (ROUNDING * pace + LAST_DIGITS * Math.abs(finish)) / 2;
      const isTooLate = finish > done + leeway;
      const isTooEarly = pieces.isLast(piece) && left[task] > ROUNDING / 2 && finish < done - leeway;
      if (isTooLate || isTooEarly) finish = Math.max(resumes, done);

      if (finish >= resumes) left[task] = pace > 0 ? left[task] - (finish - resumes) / pace : 0;
      times[startOf(piece)] = start;
      times[finishOf(piece)] = finish;
    }
  }
  return times;
}
