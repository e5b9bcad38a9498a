// Figures and labels that once misled.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readRuns, runStudy, table } from "#dist/index";
import { scratch } from "../support/helpers.js";

const CHAIN = { type: "chain", tasks: 3 };
const AMDAHL = { type: "amdahl", s: 0.1 };

async function study(scenario, files) {
  const dir = scratch(files);
  const options = { baseDir: dir, out: join(dir, "out"), jobs: 1, onWarning() {} };
  return (await runStudy({ processors: 4, policies: ["greedy"], ...scenario }, options)).out;
}

test("a metric's figures keep three digits, so that 0.0096 and 0.0104 are no tie", async () => {
  const out = await study(
    { policies: ["min-time", "min-area"], metrics: [{ module: "t.mjs" }], workloads: [{ graph: CHAIN }] },
    { "t.mjs": "export default (_, { ratio }) => ({ t: ratio < 1.001 ? 0.0096 : 0.0104 });" },
  );
  assert.match(table(out, { value: "t" }), /0\.0096 +0\.0104/);
});

test("an axis that is held is not also said to be pooled", async () => {
  const out = await study({
    processors: [2, 4],
    around: { processors: 4, "law.d": 0.5 },
    workloads: [
      { name: "a", graph: CHAIN, law: { type: "power", d: [0.5, 0.9] } },
      { name: "b", graph: CHAIN, law: AMDAHL },
    ],
  });
  assert.match(table(out, { rows: ["m"] }), /Held at d = 0\.5\.\s+Taken together: all values of workload\./);
});

const lawsIn = (out) =>
  table(out, { rows: ["law"], format: "csv", onWarning() {} })
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",")[0]);

test("each setting of a generator is labelled by what its own tasks use", async () => {
  const files = {
    "g.mjs": `export default ({ own }) => ({ tasks: [own ? { id: "a", times: [4, 3] } : { id: "a" }] });`,
  };
  const graph = [CHAIN, { module: "g.mjs", own: [0, 1] }];
  const out = await study(
    {
      workloads: [
        { name: "w", graph, law: AMDAHL },
        { graph: CHAIN, law: { type: "amdahl", s: [0.2] } },
      ],
    },
    files,
  );
  assert.equal(
    readRuns(out).map(({ parameters }) => String(parameters["law.s"] ?? "")),
    ["0.1", "0.1", "", "0.2"],
  );
  assert.equal(lawsIn(out), ["amdahl", "from the generator"]);
});

test("a law that a kind has put in the place of a file's is not called the file's", async () => {
  const files = { "f.json": { processors: 4, tasks: [{ id: "a", kind: "k", time: 4, law: AMDAHL }] } };
  const out = await study({ workloads: [{ file: "f.json", kinds: { k: { law: { type: "power", d: 1 } } } }] }, files);
  assert.equal(lawsIn(out), ["by kind or from the file"]);
});

test.run();
