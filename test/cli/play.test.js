import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { playgroundPage } from "#dist/playground/page";
import { allot, allotOk, read, ROOT, scratch } from "../support/helpers.js";

const chain = (count) => ({ tasks: Array.from({ length: count }, (_, id) => ({ id: `t${id}`, times: [1] })) });

test("it writes one page of under 2 MB, always the same, and says where it is", () => {
  const dir = scratch();
  assert.match(allotOk(dir, "play"), pathToFileURL(join(dir, "play.html")).href);
  assert.ok(statSync(join(dir, "play.html")).size < 2_000_000);
  const page = read(dir, "play.html");
  assert.ok(page === playgroundPage());
  assert.not(page.includes(ROOT));
});

test("it refuses what the page cannot take, and writes nothing", () => {
  const dir = scratch({ "large.json": chain(2001), "small.json": chain(2) });
  for (const [args, pattern] of [
    [["large.json"], /large\.json: it has 2,001 tasks, and the playground takes at most 2,000/],
    [["small.json", "-m", 2000], /-m: expected a whole number from 1 to 1024/],
    [["--law", "power:0.5"], /--law: it says how to read an instance, and none is given/],
    [["--policy", "greedy"], /--policy: expected a JavaScript module .* use --rival/],
    [["--policy", "missing.mjs"], /missing\.mjs/],
    [["--rival", "gredy"], /--rival: unknown policy "gredy"; did you mean "greedy"/],
    [["small.json", "--out", "small.json"], /--out/],
  ]) {
    const { status, stderr } = allot(dir, "play", ...args);
    assert.is(status, 2);
    assert.match(stderr, pattern);
  }
  assert.not(existsSync(join(dir, "play.html")));
});

test.run();
