import { generate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allotOk, close, readCsv, refuses, scratch } from "../support/helpers.js";

const many = (options) => generate({ graph: { type: "independent", tasks: 3000 }, processors: 16, ...options });
const times = (instance, size) => instance.ids.map((_, task) => instance.time(task, size));
const share = (values, holds) => values.filter(holds).length / values.length;

test("kinds give a time and a law to their tasks alone", async () => {
  const options = { graph: { type: "cholesky", tiles: 4 }, processors: 8 };
  const own = generate({ ...options, time: 7, kinds: { gemm: { time: 2, law: { type: "roofline", limit: 4 } } } });
  assert.equal(
    ["potrf", "trsm", "syrk", "gemm"].map((name) => own.kinds.filter((kind) => kind === name).length),
    [4, 6, 6, 4],
  );
  own.kinds.forEach((kind, task) => assert.is(own.time(task, 1), kind === "gemm" ? 2 : 7));
  assert.is(own.time(own.kinds.indexOf("gemm"), 8), 0.5);
  await refuses(() => generate({ ...options, kinds: { gem: {} } }), /did you mean "gemm"/);
});

test("choice and daggen draw what they say", () => {
  const chosen = times(many({ time: { choice: [1, 2, 2, 4] } }), 1);
  assert.equal([...new Set(chosen)].sort(), [1, 2, 4]);
  close(
    share(chosen, (time) => time === 2),
    0.5,
    0.06,
  );
  const costs = times(many({ time: { daggen: {} } }), 1);
  const cubes = new Set([2, 3, 4, 5, 6, 7, 8, 9, 10].map((k) => (1024 * k) ** 3 / 1e9));
  close(
    share(costs, (cost) => cubes.has(cost)),
    1 / 3,
    0.08,
  );
  assert.ok(
    Math.min(...costs) >= (64 * 2048 ** 2) / 1e9 && Math.max(...costs) <= (1024 * 10240 ** 2 * Math.log2(10240)) / 1e9,
  );
});

test("the general law, a mix, and a formula with drawn parameters", () => {
  const general = many({ time: 1, law: { type: "general", s: 0.2, limit: 4, c: 0.01 } });
  close(general.time(0, 8), 0.8 / 4 + 0.2 + 0.07);
  assert.is(general.fastestSize(0), 4);
  const of = [
    { type: "power", d: 0 },
    { type: "power", d: 1 },
  ];
  close(
    share(times(many({ time: 1, law: { type: "mix", of, weights: [3, 1] } }), 2), (time) => time === 1),
    0.75,
    0.04,
  );
  const law = { type: "formula", expression: "a + (1-a)/l", parameters: { a: { uniform: [0.2, 0.4] } } };
  const halves = times(many({ time: 1, law }), 2);
  assert.ok(halves.every((time) => time >= 0.6 && time <= 0.7) && new Set(halves).size > 2900);
});

test("every parameter of every law can be swept", () => {
  const law = {
    type: "mix",
    of: [
      { type: "general", s: [0, 0.5], limit: 4, c: 0 },
      { type: "formula", expression: "l^-a", parameters: { a: [0.5, 1] } },
    ],
  };
  const dir = scratch({
    "s.json": { processors: 4, policies: ["greedy"], workloads: [{ graph: { type: "chain", tasks: 3 }, law }] },
  });
  allotOk(dir, "run", "s.json", "--out", "out");
  const cells = readCsv(dir, "out/runs.csv").map((row) => `${row["law.of.0.s"]} ${row["law.of.1.parameters.a"]}`);
  assert.equal(cells, ["0 0.5", "0 1", "0.5 0.5", "0.5 1"]);
});

test.run();
