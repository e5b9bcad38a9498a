// Runs that are recorded step by step, and a small page with the two components that show them.
import { join } from "node:path";
import { createInstance } from "allot-sim";
import { build } from "esbuild";
import { policyOf } from "#dist/library/policies";
import { withRealTimes } from "#dist/library/real-times";
import { instanceFor } from "#dist/model/view/instance-view";
import { graphPicture } from "#dist/playground/graph-picture";
import { recordSteps } from "#dist/playground/steps";
import { sharedLpOf } from "#dist/policies/simulate";
import { viewerData } from "#dist/report/viewer/content";
import { runPolicy } from "#dist/scheduling/run";
import { fixture, scratch } from "./helpers.js";

/** On 4 processors: a takes 2 on two, then b takes 3 and c takes 1, and d takes 1 on all four. */
export const DIAMOND = {
  processors: 4,
  tasks: [
    { id: "a", times: [4, 2, 2, 2] },
    { id: "b", times: [6, 3, 3, 3] },
    { id: "c", times: [1, 1, 1, 1] },
    { id: "d", times: [4, 2, 1.5, 1] },
  ],
  edges: [
    ["a", "b"],
    ["a", "c"],
    ["b", "d"],
    ["c", "d"],
  ],
};

/** A policy that gives these answers in turn. A function is called for its answer. */
export function scripted(answers, { name = "scripted", resizes = false, wakes = [] } = {}) {
  const plan = () => {
    let turn = -1;
    const decide = (event) => {
      const answer = answers[++turn];
      return typeof answer === "function" ? answer(event) : answer;
    };
    return { decide, wakeAt: () => wakes[turn] };
  };
  return { name, resizes, plan };
}

export const start = (task, processors) => ({ task, processors });

/** It leaves c waiting until b has finished. */
export const DIAMOND_ANSWERS = [[start(0, 2)], [start(1, 2)], [start(2, 1)], [start(3, 4)]];

/** The steps of a run, with its `run` or its `error`. */
export async function recorded(json, policy, { onAsk, knowledge, ...noise } = {}) {
  const stated = instanceFor("recorded", createInstance(json));
  const estimated = sharedLpOf(stated, {});
  const real = sharedLpOf(withRealTimes(stated, noise), {});
  const { observer, steps } = recordSteps(onAsk);
  const options = { estimated, noise: noise.noise, knowledge, observer };
  const outcome = await runPolicy(policyOf(policy), real, options).then(
    (run) => ({ run }),
    (error) => ({ error }),
  );
  return { instance: real.instance, steps, ...outcome };
}

/** What the two components are shown of an instance and some policies. */
export async function shownOf(json, policies = []) {
  const runs = [];
  for (const policy of policies) {
    const { steps, run } = await recorded(json, policy);
    runs.push({ policy: policy.name ?? policy, steps, makespan: run?.makespan });
  }
  const instance = instanceFor("shownOf", createInstance(json));
  const data = viewerData(instance, 1, new Float64Array(instance.size), []);
  return { runs, data, graph: graphPicture(instance) };
}

/** The page's `show()` takes what shownOf() returns, and its `heard` lists what the components have reported. */
export async function componentsPage() {
  const entryPoints = [fixture("playground/components.js")];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, outdir: "out" });
  const [script, style] = [".js", ".css"].map((ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text);
  const html = `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <style>
      :root { --ink: #1c2128; --soft: #555d68; --rule: #d9dde3; --shade: #f4f6f8; --accent: #0b5fa5; --bad: #b3261e }
      body { max-width: 800px; margin: 12px; color: var(--ink); font: 15px system-ui }
      #graph { max-width: 380px }
      ${style}
    </style>
    <div id="graph"></div><div id="stepper"></div><script>${script}</script>`;
  return join(scratch({ "components.html": html }), "components.html");
}
