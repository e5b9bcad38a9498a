import { join } from "node:path";
import * as library from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readCsv, refuses, scratch } from "../support/helpers.js";
import { checker, EXPORTS } from "../support/surface.js";

const { check, createInstance, createPolicy, generate, readInstance, runStudy, search, simulate, startSimulation } =
  library;

const JSON_INSTANCE = { processors: 2, tasks: [{ id: "a", times: [2, 1] }] };
const instance = createInstance(JSON_INSTANCE);
const graph = { type: "in-tree", tasks: 6 };
const dir = scratch({ "a.json": JSON_INSTANCE });
const path = join(dir, "a.json");
const absent = join(dir, "absent");

/** The name of each function's type of options, and its arguments before those. */
const FUNCTIONS = {
  createInstance: ["CreateOptions", JSON_INSTANCE],
  readInstance: ["ReadInput", path],
  lowerBound: ["BoundOptions", instance],
  tightBound: ["BoundOptions", instance],
  check: ["BoundOptions", instance, []],
  simulate: ["SimulateOptions", instance, "greedy"],
  startSimulation: ["SimulationOptions", instance],
  search: ["SearchInput"],
  advise: ["AdviceOptions", absent],
  runStudy: ["StudyOptions", absent],
  table: ["TableInput", absent],
  plot: ["PlotOptions", absent],
  compare: ["CompareOptions", absent, undefined],
  readRuns: ["ReadRunsOptions", absent],
};

function keysOfType(name) {
  const type = checker.getDeclaredTypeOfSymbol(EXPORTS.get(".").get(name));
  return checker
    .getPropertiesOfType(type)
    .map((property) => property.name)
    .sort();
}

test("every function warns of an unknown option, and knows just the options of its type", async () => {
  for (const [name, [type, ...before]] of Object.entries(FUNCTIONS)) {
    const warnings = [];
    try {
      await library[name](...before, { onWarnign: 1, onWarning: (message) => warnings.push(message) });
    } catch (error) {
      // Most of them are given nothing to work on.
      if (!(error instanceof library.InputError || error instanceof library.CheckError)) throw error;
    }
    assert.is(warnings.length, 1, name);
    const [complaint, known] = warnings[0].split(" Its options are ");
    assert.is(complaint, `${name}() has no option "onWarnign", and ignores it; did you mean "onWarning"?`);
    assert.equal(known.split(", ").sort(), keysOfType(type), name);
  }
});

test("generate and createPolicy refuse an unknown option", async () => {
  const known = keysOfType("GenerateInput");
  await refuses(() => generate({ graph, processors: 2, taskMemroy: 1 }), /unknown key "taskMemroy"/);
  assert.throws(
    () => generate({ odd: 1 }),
    ({ message }) => message.split("Known: ")[1].split(", ").sort().join() === known.join(),
  );
  await refuses(() => createPolicy("jansen-zhang", { roh: 0.5 }), /did you mean "rho"/);
});

test("the clear names of memory and resources mean the same everywhere, and the old ones what they did", async () => {
  const limitsOf = (own) => [own.memory(0, 1), own.demand(0, 1, "gpu"), own.memoryLimit, own.resources.gpu];
  const tasks = { taskMemory: "1G", taskResources: { gpu: 1 } };
  const machine = { memoryLimit: "4G", resourceLimits: { gpu: 2 } };
  const demanding = { ...JSON_INSTANCE, tasks: [{ id: "a", times: [1], memory: 1024, resources: { gpu: 1 } }] };
  const instances = [
    generate({ graph, processors: 2, ...tasks, ...machine }),
    generate({ graph, processors: 2, memory: "1G", resources: { gpu: 1 }, ...machine }),
    readInstance(path, { ...tasks, ...machine }),
    readInstance(path, { ...tasks, memory: "4G", resources: { gpu: 2 } }),
    createInstance(demanding, machine),
    createInstance(demanding, { memory: "4G", resources: { gpu: 2 } }),
  ];
  for (const own of instances) assert.equal(limitsOf(own), [1024, 1, 4096, 2]);

  const out = join(dir, "limited");
  const workloads = [{ graph, memory: "5G", resources: { gpu: 1 } }];
  await runStudy({ processors: 2, policies: ["greedy"], workloads }, { ...machine, out, jobs: 1 });
  assert.match(readCsv(out, "runs.csv")[0].note, /4096/);
});

test("an old name beside its clear one is refused", async () => {
  await refuses(() => generate({ graph, processors: 2, memory: 8, taskMemory: 1 }), /same as taskMemory.*memoryLimit/);
  await refuses(() => generate({ graph, processors: 2, resources: {}, taskResources: {} }), /same as taskResources/);
  await refuses(() => readInstance(path, { memory: 1, memoryLimit: 8 }), /same as memoryLimit/);
  await refuses(() => createInstance(JSON_INSTANCE, { resources: {}, resourceLimits: {} }), /same as resourceLimits/);
  await refuses(() => runStudy(absent, { memory: 1, memoryLimit: 8 }), /same as memoryLimit/);
  await refuses(() => library.advise(absent, { memory: 1, memoryLimit: 8 }), /same as memoryLimit/);
});

test("generate gives the instances of a paired study", async () => {
  const out = join(dir, "paired");
  const law = { type: "power", d: [0.2, 0.8] };
  const scenario = {
    seed: "s",
    paired: true,
    replicates: 2,
    processors: 4,
    policies: ["greedy"],
    workloads: [{ graph, law }],
  };
  await runStudy(scenario, { out, jobs: 1 });
  for (const { replicate, parameters, makespan } of library.readRuns(out)) {
    const options = { graph, law: { type: "power", d: parameters["law.d"] }, processors: 4, seed: "s", replicate };
    assert.is((await simulate(generate({ ...options, paired: true }), "greedy")).makespan, makespan);
    assert.is.not((await simulate(generate(options), "greedy")).makespan, makespan);
  }
});

test("generate and readInstance draw data", () => {
  const data = { queue: "short", weight: { choice: [3] } };
  for (const own of [generate({ graph, processors: 2, data }), readInstance(path, { data })]) {
    assert.equal(own.data(0), { queue: "short", weight: 3 });
  }
});

test("slips that come from the command line get the library's remedy", async () => {
  const remedy = /call createPolicy\("jansen-zhang", \{ rho: 0.5 \}\)/;
  await refuses(() => simulate(instance, "jansen-zhang:rho=0.5"), remedy);
  await refuses(() => createPolicy("jansen-zhang:rho=0.5"), remedy);
  await refuses(() => search({ policy: "greedy", against: "jansen-zhang:rho=0.5", processors: 2 }), remedy);
  await refuses(
    () => startSimulation(instance).step([{ id: "a", processors: 1 }]),
    /position from 0, and not its id/,
    "CheckError",
  );

  const failing = createInstance({ processors: 1, tasks: [{ id: "a", times: [1] }] }, { failureRate: 3 });
  const result = await simulate(failing, "greedy");
  assert.ok(result.failures > 0);
  await refuses(
    () => check(createInstance(failing.toJSON(), { failureRate: 1e-9 }), result),
    /; "failureRate" in the instance changes/,
    "CheckError",
  );
});

test.run();
