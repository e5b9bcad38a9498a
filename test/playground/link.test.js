import { deflateSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { catalogue } from "#dist/playground/catalogue";
import { DEFAULT_CHOICES, nearestTasks, setupOf } from "#dist/playground/choices";
import { safeFileName } from "#dist/playground/instance-file";
import { open } from "#dist/playground/jobs/open";
import { fragmentOf, stateOfLink } from "#dist/playground/link";
import { refuses } from "../support/helpers.js";

const offers = catalogue();
const packed = (text) => `#play1=${deflateSync(text).toString("base64url")}`;

test("a link gives back its state, even after a mail program has broken it into lines", async () => {
  const file = { name: "größe.json", text: '{"tasks":[]}', fewestProcessors: 2, mostProcessors: 9 };
  const state = { choices: { ...DEFAULT_CHOICES, file, seed: "😀" }, code: "// \u2028 é\n" };
  const link = `https://example.org/play.html${await fragmentOf(state)}`;
  assert.equal(await stateOfLink(link, offers), state);
  assert.equal(await stateOfLink(`<${link.replace(/.{60}/g, "$&\r\n")}>`, offers), state);
});

test("a link of version 1 keeps its meaning", async () => {
  const choices = `{"family":"fft","tasks":15,"law":"roofline","from":8,"to":2,"processors":4,"seed":"s","noise":0.5,"rivals":["cpa"],"replicates":3}`;
  const state = await stateOfLink(packed(`{"choices":${choices},"code":""}`), offers);
  assert.equal(setupOf(state.choices, offers), {
    graph: { type: "fft", points: 4 },
    law: { type: "roofline", limit: { uniform: [2, 8] } },
    file: undefined,
    processors: 4,
    seed: "s",
    noise: 0.5,
    rivals: ["cpa"],
    replicates: 3,
  });
});

test("a link that is damaged, too large or out of range is refused", async () => {
  const changed = (change) => fragmentOf({ choices: { ...DEFAULT_CHOICES, ...change }, code: "" });
  for (const [link, pattern] of [
    ["https://example.org/", /not a link to a playground/],
    ["#play2=abc", /newer playground/],
    [packed("{"), /damaged/],
    [(await changed({})).slice(0, -3), /damaged/],
    [packed(" ".repeat(20e6)), /holds more than/],
    [await changed({ tasks: 1e6 }), /tasks: expected a whole number from 1 to 2000/],
    [await changed({ family: "lu", tasks: 29 }), /no lu graph has 29/],
    [await changed({ rivals: ["./mine.mjs"] }), /unknown policy/],
    [await changed({ from: -1 }), /from: expected/],
  ]) {
    await refuses(() => stateOfLink(link, offers), pattern);
  }
});

test("each family and law on offer gives a case with the tasks that the control shows", async () => {
  for (const [index, family] of offers.families.entries()) {
    const { name, usual } = offers.laws[index % offers.laws.length];
    const tasks = nearestTasks(family, 20);
    const choices = { ...DEFAULT_CHOICES, family: family.name, tasks, law: name, from: usual[0], to: usual[1] };
    assert.is((await open({ setup: setupOf(choices, offers) })).tasks, tasks, family.name);
  }
});

test("a file gets a name that is safe to save, and keeps it", () => {
  for (const [given, safe] of [
    ["montage.json", "montage.json"],
    ["my graph [1].JSON", "my-graph-1.json"],
    ["../../run.dot.gz", "run.json"],
    ["Playground.json", "Playground-instance.json"],
    ["nul.json", "nul-instance.json"],
    ["***", "instance.json"],
  ]) {
    assert.is(safeFileName(given), safe);
    assert.is(safeFileName(safe), safe);
  }
});

test.run();
