import { test } from "uvu";
import * as assert from "uvu/assert";
import { adviceFrom, forecast, PROGRAMS, THREADS } from "../../scripts/bench/real-programs.js";
import { atMost } from "../support/helpers.js";

const COLUMNS = [...THREADS.keys()];
/** Each column alone, and each two that are neighbours. */
const MEASURED = [...COLUMNS.map((at) => [at]), ...COLUMNS.slice(1).map((at) => [at - 1, at])];

/** Between two columns the speedup is taken as a straight line. */
function interpolated(values, threads) {
  const next = THREADS.findIndex((count) => count >= threads);
  if (THREADS[next] === threads) return values[next];
  const share = (threads - THREADS[next - 1]) / THREADS[next - 1];
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

/** Like jobs run in waves. A wave that wants more cores than there are is slowed by that much. */
function trueTime({ times, loads }, threads, jobs, cores) {
  const rates = times.map((time) => 1 / time);
  const time = 1 / interpolated(rates, threads);
  const load = interpolated(loads, threads);
  const atOnce = Math.floor(cores / threads);
  let total = 0;
  for (let left = jobs; left > 0; left -= atOnce) total += time * Math.max(1, (Math.min(left, atOnce) * load) / cores);
  return total;
}

test("every range holds the next column's real time", async () => {
  let ranges = 0;
  for (const program of Object.values(PROGRAMS)) {
    for (const columns of MEASURED.filter((each) => each.at(-1) < COLUMNS.at(-1))) {
      const wanted = columns.at(-1) + 1;
      const found = await forecast(program, columns, wanted);
      if (!found) continue;
      ranges++;
      atMost(found.range[0], program.times[wanted]);
      atMost(program.times[wanted], found.range[1]);
    }
  }
  assert.is(ranges, 8);
});

test("on fewer threads no program is slower than its range, and faster only by taking more cores than it is given", async () => {
  for (const program of Object.values(PROGRAMS)) {
    for (const columns of MEASURED.filter(([first]) => first > 0)) {
      const wanted = columns[0] - 1;
      const found = await forecast(program, columns, wanted);
      if (!found) continue;
      atMost(program.times[wanted], found.range[1]);
      if (program.loads[wanted] <= THREADS[wanted]) atMost(found.range[0], program.times[wanted]);
    }
  }
});

test("following the advice never makes a real program more than 5% slower", async () => {
  let changes = 0;
  for (const [name, program] of Object.entries(PROGRAMS)) {
    for (const columns of MEASURED) {
      const threads = THREADS[columns.at(-1)];
      for (const [jobs, cores] of [
        [1, 32],
        [3, 32],
        [5, 48],
        [12, 32],
        [32, 32],
      ]) {
        const advised = (await adviceFrom(program, columns, { threads, jobs, cores, maxThreads: 32 })).threads.tool;
        const ratio = trueTime(program, advised, jobs, cores) / trueTime(program, threads, jobs, cores);
        assert.ok(ratio <= 1.05, `${name}: ${jobs} jobs on ${cores} cores, from ${threads} to ${advised}: ${ratio}`);
        if (advised !== threads) changes++;
      }
    }
  }
  assert.ok(changes > 40, `only ${changes} changes`);
});

test.run();
