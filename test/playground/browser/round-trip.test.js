// What the playground saves gives the command the page's numbers.
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allotOk, read, readCsv, scratch } from "../../support/helpers.js";
import { choose, downloaded, eager, playgroundTests, press, ratios, ready, write } from "../../support/playground.js";

const { onPage, visit, inChromium } = playgroundTests(test);

/** Saves the page's files, runs them, and holds the page's table to their rows. Returns the folder. */
async function runSaved(page) {
  await press(page, "Save…");
  const files = Object.entries(unzipSync((await downloaded(page, "Download playground.zip")).bytes));
  const dir = scratch(Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)])));
  const single = await downloaded(page, "policy.mjs");
  assert.is(String(single.bytes), read(dir, single.name));
  const [, ...command] = (await page.textContent("dialog pre")).split(" ");
  await press(page, "Close");

  allotOk(dir, ...command, "--out", "out");
  const processors = await page.inputValue("#processors");
  const rows = readCsv(dir, "out/runs.csv").filter((row) => row.replicate === "1" && row.processors === processors);
  const numbers = rows.map((row) => [row.policy, { makespan: Number(row.makespan), ratio: Number(row.ratio) }]);
  assert.equal(await ratios(page), Object.fromEntries(numbers));
  assert.is(await page.getAttribute("#bound .makespan", "title"), rows[0].lower_bound);
  return dir;
}

async function runStudy(page) {
  await press(page, "Run a study");
  await page.waitForSelector("#verdicts li");
  return String((await downloaded(page, "Download runs.csv")).bytes);
}

onPage("allot run gives the study's rows, plot its figure, and compare its verdicts", async (page) => {
  const settings = { family: "fork-join", tasks: 17, law: "amdahl", to: 0.4, processors: 6, seed: "pi", noise: 0.2 };
  await choose(page, { ...settings, replicates: 8 });
  await page.click("text=Start from…");
  await press(page, "Round the LP, as in the paper");
  await ready(page);
  const csv = await runStudy(page);
  const dir = await runSaved(page);
  assert.is(csv, read(dir, "out/runs.csv"));
  const { seed, noise, replicates, workloads } = JSON.parse(read(dir, "playground.json"));
  assert.equal([seed, noise, replicates], ["pi", 0.2, 8]);
  assert.equal(workloads, [
    { graph: { type: "fork-join", tasks: 17 }, law: { type: "amdahl", s: { uniform: [0, 0.4] } } },
  ]);

  allotOk(dir, "plot", "out", "--out", "figure.svg");
  assert.is(String((await downloaded(page, "Download the figure")).bytes), read(dir, "figure.svg"));
  assert.ok(await page.$eval("#study img", (image) => image.naturalWidth > 0));
  const printed = allotOk(dir, "compare", "out", "--policy", "rounded-lp").split("\n").slice(1, 4);
  const shown = await page.$$eval("#comparison tbody tr", (rows) =>
    [1, 2, 3].map((column) => rows.map((row) => row.cells[column].textContent)),
  );
  assert.equal(
    shown,
    printed.map((line) => line.trim().split(/ {2,}/)),
  );

  assert.not(await page.isVisible("#outdated"));
  await choose(page, { seed: "e" });
  assert.ok(await page.isVisible("#outdated"));
});

inChromium("a page that is written for a file of another format gives that file's rows", async () => {
  const dot = 'digraph { "</script>" [size=4e9]; b [size=2e9]; c [size=6e9]; "</script>" -> c; b -> c }';
  const dir = scratch({ "playground.dot": dot });
  const flags = ["-m", 3, "--law", "amdahl:0.2"];
  allotOk(dir, "play", "playground.dot", ...flags);
  const solved = JSON.parse(allotOk(dir, "solve", "playground.dot", ...flags, "--json"));
  await visit(join(dir, "play.html"), async (page) => {
    assert.is((await ratios(page))["jansen-zhang"].makespan, solved.makespan);
    const csv = await runStudy(page);
    assert.is(csv, read(await runSaved(page), "out/runs.csv"));
  });
});

onPage("a study shows its progress and can be stopped, and names the case on which a policy fails", async (page) => {
  await choose(page, { tasks: 400, processors: 512, replicates: 200 });
  await press(page, "Run a study");
  await page.waitForSelector("#study progress[value]");
  assert.match(await page.textContent("#study .progress"), /^[\d,]+ of 2,400 runs$/);
  await press(page, "Stop");
  assert.is(await page.textContent("#study-message"), "Stopped.");
  assert.is(await page.textContent("#study-answer"), "");

  await choose(page, { family: "chain", tasks: 3, processors: 4 });
  await write(page, eager('if (event.free === 8) throw new Error("too wide");'));
  await press(page, "Run a study");
  await page.waitForSelector("#study-message.bad");
  assert.match(await page.textContent("#study-message"), /failed at line 5\..*replicate 1 with 8 processors/);
});

onPage("the search opens a worse case, which the command confirms, and there is a way back", async (page) => {
  await choose(page, { processors: 4, noise: 0.1 });
  const before = await ratios(page);
  await press(page, "Find its worst case");
  // This has no bearing on a search, and must not stop it.
  await page.fill("#replicates", "2");
  await page.waitForSelector("#notice p");
  await ready(page);
  const { ratio } = (await ratios(page)).mine;
  assert.ok(ratio > 3, `a policy that gives each task one of four processors has a worst case near 4, not ${ratio}`);
  assert.match(await page.textContent("#notice"), `a ratio of ${ratio.toFixed(4)}.`);
  await runSaved(page);

  // A second search, stopped early, must not make the first find the place to go back to.
  await press(page, "Dismiss");
  await press(page, "Find its worst case");
  await page.waitForSelector("#worst-case progress[value]");
  await page.evaluate(() => globalThis.document.querySelector("#search-button:not(.primary)")?.click());
  await press(page, "Go back");
  await ready(page);
  assert.equal(await ratios(page), before);
  await choose(page, { family: "worst.json", noise: 0 });
  assert.is((await ratios(page)).mine.ratio, ratio);
  assert.is(await page.locator('#family option[value="worst-2.json"]').count(), 1);
});

test.run();
