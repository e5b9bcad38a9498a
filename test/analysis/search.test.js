import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, atMost, close, read, scratch, shell } from "../support/helpers.js";
import { policySource } from "../support/studies.js";

const search = (dir, ...args) => JSON.parse(allotOk(dir, "search", "--out", "find.json", "--json", ...args));
const solve = (dir, policy) => JSON.parse(allotOk(dir, "solve", "find.json", "--policy", policy, "--json"));

test("from random starts it reaches m/μ against jansen-zhang, within the assumptions", () => {
  for (const [m, mu] of [
    [8, 3],
    [11, 4],
    [32, 11],
  ]) {
    const dir = scratch();
    const { score } = search(dir, "--policy", "jansen-zhang", "-m", m, "--steps", 8000, "--restarts", 16);
    const { ratio, guarantee } = solve(dir, "jansen-zhang");
    close(ratio, score);
    atMost((0.99 * m) / mu, ratio);
    atMost(ratio, guarantee);
  }
});

test("it sets one policy against another, repeats by seed, and shrinks its find", () => {
  const dirs = [0, 1].map(() => scratch({ "serial.mjs": policySource() }));
  const [find] = dirs.map((dir) =>
    search(dir, "--policy", "./serial.mjs", "--against", "min-time", "-m", 4, "--steps", 2000, "--seed", "x"),
  );
  assert.is(read(dirs[0], "find.json"), read(dirs[1], "find.json"));
  close(solve(dirs[0], "./serial.mjs").makespan / solve(dirs[0], "min-time").makespan, find.score);
  assert.ok(find.score > 3.99 && find.tasks === 1);
});

test("an instance on which a policy fails is saved", () => {
  const dir = scratch({ "picky.mjs": policySource(`if (instance.size === 7) throw new Error("seven");`) });
  const { status, stderr } = allot(dir, "search", "--policy", "./picky.mjs", "-m", 4, "--out", "find.json");
  assert.is(status, 1);
  assert.match(shell(dir, /replay: (.*)/.exec(stderr)[1]).stderr, /seven/);
});

test.run();
