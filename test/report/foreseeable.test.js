// The check of a scenario's outputs before it runs must refuse nothing that the rows would allow.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { planOutputs } from "#dist/report/outputs/scenario";
import { prepareStudy } from "#dist/study/locate";
import { refuses, scratch } from "../support/helpers.js";

test("a figure that a condition on the tasks narrows is not refused for its many panels", async () => {
  const tasks = Array.from({ length: 40 }, (_, index) => index + 1);
  const planned = async (keys) => {
    const outputs = [{ out: "f.svg", facet: "graph.tasks", ...keys }];
    const scenario = { processors: 2, workloads: [{ graph: { type: "chain", tasks } }], outputs };
    return planOutputs(await prepareStudy(scenario, { baseDir: scratch({}), warn: () => {} }));
  };
  assert.is((await planned({ where: { n: [3, 4] } })).length, 1);
  await refuses(() => planned({ where: { m: 2 } }), /40 panels/);
  await refuses(() => planned({ where: { n: 3 }, x: "procesors" }), /procesors/);
});

test("a key that is undefined is absent", async () => {
  const scenario = {
    processors: 2,
    workloads: [{ graph: { type: "chain", tasks: 2 } }],
    outputs: [{ out: "t.md", value: undefined }],
  };
  const [{ options }] = await planOutputs(await prepareStudy(scenario, { baseDir: scratch({}), warn: () => {} }));
  assert.is(options.value, undefined);
});

test.run();
