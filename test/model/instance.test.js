import { createInstance } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { close, power, refuses } from "../support/helpers.js";

const one = (task, processors = 8) => createInstance({ processors, tasks: [{ id: "a", ...task }] });
const formula = (expression) => one({ time: 12, law: { type: "formula", expression } });

test("each law gives its times", () => {
  const at4 = (law) => one({ time: 12, law }).time(0, 4);
  assert.is(at4({ type: "power", d: 0.5 }), 6);
  assert.is(at4({ type: "amdahl", s: 0.5 }), 7.5);
  assert.is(at4({ type: "roofline", limit: 3 }), 4);
  assert.is(at4({ type: "communication", c: 0.25 }), 12);
  close(formula("0.5 + 0.5 / sqrt(l)").time(0, 4), 9);
  assert.is(formula("1 + 3 / l").time(0, 1), 12);
  assert.is(one({ times: [9, 5] }).time(0, 8), 5);
});

test("the fastest size is the fewest processors with the least time", () => {
  assert.is(one({ times: [9, 4, 6, 4, 3] }).fastestSize(0, 4), 2);
  for (const c of [0, 0.013, 0.1, 0.25, 0.4, 0.7, 3]) {
    const instance = one({ time: 1, law: { type: "communication", c } }, 20);
    const times = Array.from({ length: 20 }, (_, i) => instance.time(0, i + 1));
    assert.is(instance.fastestSize(0), times.indexOf(Math.min(...times)) + 1);
  }
});

test("bad instances name the place and the cause", async () => {
  const [a, b, c] = ["a", "b", "c"].map((id) => power(id, 1, 0.5));
  const cases = [
    [
      {
        tasks: [a, b, c],
        edges: [
          ["a", "b"],
          ["b", "c"],
          ["c", "b"],
        ],
      },
      /cycle: "c" → "b" → "c"/,
    ],
    [{ edges: [["a", "a"]] }, /cycle: "a" → "a"/],
    [{ edges: [["a", "z"]] }, /edges\[0\]: unknown task "z"/],
    [{ edges: [["a"]] }, /edges\[0\]: expected a pair/],
    [{ tasks: [a, a] }, /tasks\[1\]: repeated id "a"/],
    [{ tasks: [{ ...a, time: -1 }] }, /tasks\[0\] \("a"\).time: .*found -1/],
    [{ tasks: [{ ...a, time: Infinity }] }, /finite/],
    [{ tasks: [{ ...a, time: 1e200 }] }, /limit/],
    [{ tasks: [{ id: "a", times: [1, NaN] }] }, /times\[1\]/],
    [{ tasks: [{ ...a, times: [1] }] }, /either "times"/],
    [{ tasks: [power("a", 1, 1.5)] }, /law.d: expected a finite number from 0 to 1/],
    [{ tasks: [{ id: "a", tiem: 1 }] }, /unknown key "tiem"; did you mean "time"/],
    [{ tasks: [] }, /tasks: expected a list of at least one/],
    [{ processors: 0 }, /processors: .*at least 1/],
    [{ processors: 2.5 }, /whole number/],
    [{ processors: 1e9 }, /limit of 1,048,576/],
    [{ version: 2 }, /format version 1/],
  ];
  for (const [change, pattern] of cases) {
    await refuses(() => createInstance({ processors: 2, tasks: [a], ...change }), pattern);
  }
});

test("a formula can do arithmetic and nothing more", async () => {
  for (const text of [
    'import("fs")',
    "x = 3",
    "f(l) = l",
    "l.constructor",
    "[1, 2]",
    "1; 2",
    'evaluate("1")',
    "random()",
    "1:9",
    "l!",
    "sqrt",
  ]) {
    await refuses(() => formula(text), /not allowed in a formula/);
  }
  await refuses(() => formula("1 /"), /cannot read the formula/);
  await refuses(() => formula(`${"(".repeat(5000)}l`), /limit/);
  await refuses(() => formula("3 - l"), /task "a": the formula gives the time -6 at l = 4/);
  await refuses(() => formula("1 / (l - 2)^2"), /task "a".*Infinity at l = 2/);
  await refuses(() => formula("-1"), /at l = 1/);
  await refuses(() => formula("sqrt(2 - l)"), /NaN at l = 3/);
});

test("repeated edges count once, and a missing law is remarked on", () => {
  const warnings = [];
  const json = {
    processors: 4,
    tasks: [
      { id: "b", time: 8 },
      { id: "__proto__", time: 1 },
    ],
    edges: [
      ["__proto__", "b"],
      ["__proto__", "b"],
    ],
  };
  const instance = createInstance(json, { onWarning: (message) => warnings.push(message) });
  assert.equal([...instance.graph.edges()], [[1, 0]]);
  assert.is(instance.time(0, 4), 4);
  assert.match(warnings.join(), /no speedup law for 2 tasks/);
});

test.run();
