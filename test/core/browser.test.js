// allot-sim/core as a user bundles it, in a real browser, against the command.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { CHROMIUM, inBrowser } from "../support/browser.js";
import { allotOk, needing, read, ROOT, scratch } from "../support/helpers.js";

const inChromium = needing(test, CHROMIUM, "Chromium");

const PLAIN = 'import * as core from "allot-sim/core"; globalThis.core = core;';
const WITH_FORMULAS = `${PLAIN} import { enableFormulas } from "allot-sim/core/formulas"; enableFormulas();`;
const WITH_HIGHS = `${PLAIN} import { enableHighs } from "allot-sim/core/highs"; globalThis.enableHighs = enableHighs;`;
const FOR_HIGHS = { external: ["node:module"] };

/** A page that runs the program, and which of the two large packages went into it. */
async function bundled(contents, options = {}) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "silent",
    ...options,
  });
  const type = options.format === "iife" ? "text/javascript" : "module";
  const dir = scratch({ "page.html": `<meta charset="utf-8"><script type="${type}">${outputFiles[0].text}</script>` });
  const holds = (name) => Object.keys(metafile.inputs).some((path) => path.includes(`node_modules/${name}/`));
  return { path: join(dir, "page.html"), large: ["highs", "mathjs"].filter(holds) };
}

/** What `generate` takes, and the same in the command's words. */
const CASES = {
  plain: [{ graph: { type: "series-parallel", tasks: 12 } }, "series-parallel:tasks=12"],
  independent: [
    { graph: { type: "independent", tasks: 9 }, time: { "log-normal": [10, 1] }, seed: "é" },
    "independent:tasks=9 --time log-normal(10,1) --seed é",
  ],
  tied: [
    { graph: { type: "in-tree", tasks: 40 }, time: 1, law: { type: "amdahl", s: 0.3 } },
    "in-tree:tasks=40 --time 1 --law amdahl:0.3",
  ],
  limited: [
    {
      graph: { type: "layered", tasks: 10 },
      sizes: [1, 2, 4],
      release: { uniform: [0, 50] },
      memory: { uniform: [100, 600] },
      memoryLimit: 1000,
      resizeCost: 0.5,
      replicate: 2,
    },
    "layered:tasks=10 --sizes 1,2,4 --release uniform(0,50) --task-memory uniform(100,600) --memory 1000 --resize-cost 0.5 --replicate 2",
  ],
  formula: [
    { graph: { type: "layered", tasks: 10 }, law: { type: "formula", expression: "0.1+0.9/min(l,5)^0.7" } },
    "layered:tasks=10 --law formula:0.1+0.9/min(l,5)^0.7",
  ],
};
const PROCESSORS = 6;

/** One case, made in the page and by the command, each by its own generator. */
async function onBoth(page, name) {
  const [options, words] = CASES[name];
  const dir = scratch();
  allotOk(dir, "generate", ...words.split(" "), "-m", PROCESSORS, "--out", "case.json");
  const instance = await page.evaluateHandle((given) => globalThis.core.generate(given), {
    ...options,
    processors: PROCESSORS,
  });
  const command = (verb, ...args) => JSON.parse(allotOk(dir, verb, "case.json", ...args, "--json"));
  const call = (name, ...args) =>
    instance.evaluate((own, [name, args]) => globalThis.core[name](own, ...args), [name, args]);

  async function solve(type, options = {}, solver = "flow") {
    const settings = Object.entries(options).map(([key, value]) => `${key}=${value}`);
    const policy = settings.length > 0 ? `${type}:${settings}` : type;
    const expected = command("solve", "--policy", policy, "--solver", solver);
    const result = await instance.evaluate(
      (own, [type, options, name, solver]) =>
        globalThis.core.simulate(own, globalThis.core.createPolicy(type, options, name), { solver }),
      [type, options, expected.policy, solver],
    );
    assert.equal(result, expected, `${policy} on ${name}`);
    return result;
  }

  async function check(schedule) {
    writeFileSync(join(dir, "schedule.json"), JSON.stringify(schedule));
    const result = await call("check", schedule);
    const expected = command("check", "schedule.json");
    for (const key of ["makespan", "lowerBound", "ratio"]) assert.is(result[key], expected[key], `${key} of ${name}`);
  }

  async function bound() {
    const expected = command("bound", "--tight");
    const { value, upper, simple } = await call("lowerBound");
    assert.equal([value, upper, simple], [expected.value, expected.upper, expected.simpleBound], name);
    assert.is((await call("tightBound")).value, expected.tightBound, name);
  }

  return { solve, check, bound, call, json: JSON.parse(read(dir, "case.json")) };
}

/** With its times as a program might print them. */
const rounded = ({ tasks }) =>
  JSON.parse(JSON.stringify(tasks, (_, value) => (typeof value === "number" ? Number(value.toFixed(2)) : value)));

async function failureOf(promise) {
  return promise.then(
    () => "no error",
    (error) => error.message,
  );
}

test("a bundle holds highs and mathjs only if it asks for them", async () => {
  assert.equal((await bundled(PLAIN)).large, []);
  assert.equal((await bundled('export { default } from "./examples/rollout.mjs";')).large, []);
  assert.equal((await bundled(WITH_FORMULAS)).large, ["mathjs"]);
  assert.equal((await bundled(WITH_HIGHS, FOR_HIGHS)).large, ["highs"]);
});

const NEEDS_INDEPENDENT = ["ludwig-tiwari", "two-shelves"];
const UNDER_LIMITS = ["jansen-zhang", "stretch", "greedy", "adaptive", "cpr", "optimal", "lp-filling", "nextflow"];

inChromium("the plain bundle gives the command's digits", async () => {
  await inBrowser((await bundled(PLAIN)).path, async (page) => {
    const plain = await onBoth(page, "plain");
    const independent = await onBoth(page, "independent");
    for (const type of Object.keys(POLICY_TYPES)) {
      await (NEEDS_INDEPENDENT.includes(type) ? independent : plain).solve(type);
    }
    await plain.bound();
    await plain.check(rounded(await plain.solve("jansen-zhang", { rho: 0.5 }, "js")));

    const limited = await onBoth(page, "limited");
    for (const type of UNDER_LIMITS) await limited.check(await limited.solve(type));
    await limited.bound();

    const tied = await onBoth(page, "tied");
    const one = await tied.solve("jansen-zhang", { ties: "random", seed: 1 });
    const another = await tied.solve("jansen-zhang", { ties: "random", seed: 2 });
    assert.not.equal(one.tasks, another.tasks);
  });
});

inChromium("a classic script plans with LIST, warns on the console, and says how to get what it lacks", async () => {
  await inBrowser((await bundled(PLAIN, { format: "iife" })).path, async (page) => {
    const { makespan, warnings } = await page.evaluate(async () => {
      const { createInstance, listSchedule, simulate } = globalThis.core;
      const warnings = [];
      console.warn = (message) => warnings.push(message);
      const tasks = [
        { id: "a", times: [8, 5] },
        { id: "b", time: 3 },
      ];
      const instance = createInstance({ processors: 2, tasks });
      const { makespan } = await simulate(instance, { plan: (own) => listSchedule(own, [2, 1]) });
      return { makespan, warnings };
    });
    assert.is(makespan, 8);
    assert.match(warnings.join(), /^AllotWarning: no speedup law for 1 task/);

    const plain = await onBoth(page, "plain");
    assert.match(await failureOf(onBoth(page, "formula")), /InputError: law.expression: .*enableFormulas\(\)/);
    assert.match(await failureOf(plain.call("lowerBound", { solver: "highs" })), /InputError: .*enableHighs\(\)/);
    const resized = rounded(await plain.solve("equipartition"));
    assert.match(await failureOf(plain.call("check", resized)), /InputError: .*resized schedule.*enableHighs\(\)/);
  });
});

inChromium("formulas give the command's digits once they are asked for", async () => {
  await inBrowser((await bundled(WITH_FORMULAS)).path, async (page) => {
    const formula = await onBoth(page, "formula");
    const result = await formula.solve("jansen-zhang");
    const fromJson = await page.evaluate(
      (json) => globalThis.core.simulate(globalThis.core.createInstance(json), "jansen-zhang"),
      formula.json,
    );
    assert.equal(fromJson, result);
  });
});

inChromium("HiGHS gives the command's digits once it is asked for", async () => {
  const { path } = await bundled(WITH_HIGHS, FOR_HIGHS);
  const wasm = readFileSync(join(ROOT, "node_modules/highs/build/highs.wasm"), "base64");
  const enable = (page, wasmUrl) => page.evaluate((wasmUrl) => globalThis.enableHighs({ wasmUrl }), wasmUrl);
  await inBrowser(path, async (page) => {
    await enable(page, `data:application/wasm;base64,${wasm}`);
    await (await onBoth(page, "limited")).solve("jansen-zhang", {}, "highs");
    const plain = await onBoth(page, "plain");
    await plain.check(rounded(await plain.solve("equipartition")));
  });
  await inBrowser(path, async (page) => {
    // Neither failure is remembered, by the package or by the instance.
    const plain = await onBoth(page, "plain");
    const attempt = () => failureOf(plain.call("simulate", "greedy", { solver: "highs" }));
    assert.match(await attempt(), /InputError: .*call enableHighs\(\)/);
    await enable(page, "data:application/wasm,nonsense");
    assert.match(await attempt(), /InputError: cannot load highs.wasm at "data:application\/wasm,nonsense"/);
    await enable(page, `data:application/wasm;base64,${wasm}`);
    assert.is(await attempt(), "no error");
  });
});

test.run();
