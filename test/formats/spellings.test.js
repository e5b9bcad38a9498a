import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createInstance, readInstance, simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAll } from "../support/arbitraries.js";
import { close, fixture, read, scratch } from "../support/helpers.js";
import { EDGE_SPELLINGS, SPELLINGS, TIME_SPELLINGS } from "../support/spellings.js";

// Linear speedup on two processors is a law that every format can say.
const LAW = { type: "amdahl", s: 0 };
const quiet = { processors: 2, law: LAW, onWarning() {} };
const saved = (text, name = "input") => join(scratch({ [name]: text }), name);

const graphs = fc
  .tuple(
    fc.array(
      fc.oneof(
        fc.nat(3),
        fc.nat(400).map((n) => n / 4),
      ),
      { minLength: 2, maxLength: 10 },
    ),
    fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { maxLength: 20 }),
  )
  .map(([times, pairs]) => ({ times, edges: [[0, 1], ...pairs.filter(([a, b]) => a < b && b < times.length)] }));

test("one graph gives one makespan in every format, told by its content alone", () =>
  forAll(graphs, 60, async (graph) => {
    const tasks = graph.times.map((time, id) => ({ id, time, law: LAW }));
    const expected = await simulate(createInstance({ processors: 2, tasks, edges: graph.edges }), "greedy");
    const check = async (name, instance) => {
      const { makespan, lowerBound } = await simulate(instance, "greedy");
      close(makespan, expected.makespan, 1e-12, name);
      close(lowerBound, expected.lowerBound, 1e-9, name);
    };
    for (const [name, write] of Object.entries(SPELLINGS)) await check(name, readInstance(saved(write(graph)), quiet));
    for (const [name, write] of Object.entries(TIME_SPELLINGS)) {
      const times = saved(write(graph));
      await check(name, readInstance(saved(EDGE_SPELLINGS["matrix.csv"](graph)), { ...quiet, scaling: times }));
      for (const [kind, edges] of name === "trace.txt" ? [] : Object.entries(EDGE_SPELLINGS)) {
        await check(`${name} ${kind}`, readInstance(times, { ...quiet, edges: saved(edges(graph)) }));
      }
    }
  }));

test("a damaged file gives a clear error or a valid instance", () => {
  const diamond = {
    times: [1, 2, 3.5, 4],
    edges: [
      [0, 1],
      [0, 2],
      [1, 3],
      [2, 3],
    ],
  };
  const texts = [
    ...readdirSync(fixture("formats")).map((name) => read(fixture(`formats/${name}`))),
    ...Object.values({ ...SPELLINGS, ...TIME_SPELLINGS, ...EDGE_SPELLINGS }).map((write) => write(diamond)),
  ];
  const inserts = [
    "",
    "",
    "-",
    "9e999",
    '"',
    "\n",
    ",",
    "{",
    "]",
    "<",
    "0",
    "null",
    "\0",
    "->",
    " 7 ",
    ": ",
    "[]",
    "\t",
    "&a *a",
  ];
  const edit = fc.tuple(fc.nat(9999), fc.nat(12), fc.constantFrom(...inserts));
  const file = fc.noBias(fc.tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 3 })));
  return forAll(file, Number(process.env.ALLOT_CASES ?? 6000), async ([text, edits]) => {
    for (const [at, length, insert] of edits) {
      text = text.slice(0, at % text.length) + insert + text.slice((at % text.length) + length);
    }
    let instance;
    try {
      instance = readInstance(saved(text), { ...quiet, time: 1 });
    } catch (error) {
      return assert.is(error.name, "InputError", error.stack);
    }
    assert.ok((await simulate(instance, "greedy")).ratio >= 1);
  });
});

test.run();
