import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkedSteps } from "#dist/playground/checked-steps";
import { countPlaces, tell } from "#dist/playground/step-words";
import { DIAMOND, DIAMOND_ANSWERS, recorded, scripted, start } from "../support/stepping.js";

/** For each place of the run, its title and then its facts. */
async function story(json, policy, options) {
  const { steps, run } = await recorded(json, policy, options);
  const stepped = { policy: policy.name, steps, makespan: run?.makespan };
  const itemText = ({ task, text = "" }) => `${json.tasks[task]?.id ?? ""}${text}`;
  const sentenceText = ({ lead = "", items = [], tail = "" }) => `${lead}${items.map(itemText).join(", ")}${tail}`;
  return Array.from({ length: countPlaces(stepped) }, (_, place) => {
    const { title, facts } = tell(stepped, place, { tasks: json.tasks.length, processors: json.processors });
    const texts = facts.map(({ heading, sentences }) => [heading, sentences.map(sentenceText).join(" ")]);
    return { title, ...Object.fromEntries(texts) };
  });
}

const task = (id, time, more) => ({ id, time, law: { type: "power", d: 1 }, ...more });

test("an event and the end, in words", async () => {
  const told = await story(DIAMOND, scripted(DIAMOND_ANSWERS));
  assert.equal(told[1], {
    title: "Event 2 of 4, time 2",
    "Just now": "a finished. b, c became ready.",
    Running: "Nothing.",
    Ready: "b, c.",
    Free: "4 of 4 processors.",
    Chosen: "b on 2 processors.",
  });
  assert.is(told[2].Ready, "c. Nothing is new, so event.ready is empty.");
  assert.equal([told[4].title, told[4]["Just now"]], ["The end, time 7", "d finished. The run is over."]);
});

test("resizes, pauses, wake-ups, releases and resources are told", async () => {
  const tasks = [task("a", 12, { memory: "1G" }), task("b", 2, { release: 2, resources: { gpu: 1 } })];
  const json = { processors: 4, memory: "2.5G", resources: { gpu: 1 }, tasks };
  const answers = [[start(0, 2)], [start(0, 4)], [start(0, 0), start(1, 2)], [start(1, 2)], [start(0, 3)]];
  const told = await story(json, scripted(answers, { resizes: true, wakes: [1, undefined, 2.5] }));
  assert.equal(
    told.map(({ Chosen }) => Chosen),
    [
      "a on 2 processors. It asks to be woken at 1.",
      "a from 2 to 4 processors.",
      "a pauses, b on 2 processors. It asks to be woken at 2.5.",
      "Nothing.",
      "a resumes on 3 processors.",
      "Nothing is left to choose.",
    ],
  );
  assert.is(told[1]["Just now"], "Nothing finished. The policy asked to be woken now.");
  assert.is(told[2]["Just now"], "b became ready.");
  assert.equal([told[3].Running, told[3].Free], ["b on 2. a is paused.", "2 of 4 processors, memory 1.5G, gpu 0."]);
});

test("a failed attempt is told, and its task is ready again", async () => {
  const json = { processors: 1, tasks: [task("a", 1, { failures: 1 })] };
  const [, second] = await story(json, scripted([[start(0, 1)], [start(0, 1)]]));
  assert.equal([second["Just now"], second.Ready], ["a failed, and must run again.", "a."]);
});

test("what went wrong is told as it was given", async () => {
  const chosen = async (answer) => (await story(DIAMOND, scripted([answer]))).at(-1).Chosen;
  assert.is(await chosen([start(0, 5), start("b", 1)]), 'a on 5 processors, task "b" on 1. The run went wrong here.');
  assert.is(await chosen([]), "Nothing. The run went wrong here.");
  assert.is(await chosen(undefined), "It returned undefined, which is not a list of { task, processors }.");
  assert.is(await chosen(() => null.task), "It gave no answer. The run went wrong here.");
});

test("times that are close, or far from 0, can be told apart", async () => {
  const tasks = [task("a", 1, { release: 1.7e9 }), task("b", 1.0004, { release: 1.7e9 })];
  const told = await story({ processors: 2, tasks }, scripted([[], [start(0, 1), start(1, 1)], []]));
  assert.equal(
    told.map(({ title }) => title.split("time ")[1]),
    ["0", "1700000000", "1700000001", "1700000001.0004"],
  );
});

test("whatever is sent in place of the steps, each place can be told and names only tasks that exist", () => {
  const keys = ["time", "free", "freeResources", "ready", "finished", "failed", "chosen", "malformed", "wakeAt"];
  const number = fc.oneof(fc.integer({ min: -1, max: 4 }), fc.double());
  const field = fc.oneof(
    fc.anything(),
    number,
    fc.array(number),
    fc.array(fc.record({ task: number, processors: number })),
  );
  const fields = { ...Object.fromEntries(keys.map((key) => [key, field])), isCarriedOut: fc.boolean(), omitted: field };
  const sent = fc.oneof(fc.anything(), fc.array(fc.record(fields, { requiredKeys: [] })));
  const property = fc.property(sent, (value) => {
    const run = { policy: "p", steps: checkedSteps(value, 3), makespan: 1 };
    for (let place = 0; place < countPlaces(run); place++) {
      const { facts, states } = tell(run, place, { tasks: 3, processors: 2 });
      const items = facts.flatMap(({ sentences }) => sentences.flatMap(({ items = [] }) => items));
      assert.ok(items.every(({ task }) => [undefined, 0, 1, 2].includes(task)));
      assert.equal(Object.keys(states ?? [0, 1, 2]), ["0", "1", "2"]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("steps that share one long list are cut short", () => {
  const chosen = new Array(100_000).fill(start(0, 1));
  const steps = checkedSteps(new Array(1000).fill({ chosen }), 1);
  assert.ok(steps.reduce((count, step) => count + step.chosen.length, 0) < 1_000_000);
});

test.run();
