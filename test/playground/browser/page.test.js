// The playground's page: its answer, its controls, its editor and its faults.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXAMPLES } from "#dist/playground/examples";
import { PHONE } from "../../support/browser.js";
import {
  choose,
  codeOf,
  drop,
  eager,
  playgroundTests,
  press,
  ratios,
  ready,
  THREE,
  write,
} from "../../support/playground.js";

const { onPage } = playgroundTests(test);

const drawn = (page) => page.locator(".viewer-panel h2").allTextContents();
const status = (page) => page.textContent("#status");
const facts = (page) => page.locator(".stepper-facts dd").allInnerTexts();

onPage("it opens on a graph, four schedules, the bound and the ratios, and every example runs", async (page) => {
  const policies = ["mine", "jansen-zhang", "lepere", "greedy"];
  const table = await ratios(page);
  assert.equal(Object.keys(table), policies);
  const bound = Number(await page.getAttribute("#bound .makespan", "title"));
  for (const { makespan, ratio } of Object.values(table)) assert.is(ratio, makespan / bound);
  assert.is((await drawn(page)).length, 4);
  assert.match(await page.textContent("#graph"), "t27");

  for (const { name, title, code } of EXAMPLES) {
    await page.click("text=Start from…");
    await press(page, title);
    await ready(page);
    assert.match(await status(page), `Ratio ${(await ratios(page))[name].ratio.toFixed(4)}.`);
    assert.is((await codeOf(page)).slice(0, 300), code.slice(0, 300));
  }
});

onPage("after a burst of keys on 100 tasks, the result is that of the last", async (page) => {
  await choose(page, { tasks: 100, processors: 128 });
  await write(page, `${eager("if (event.time === 0) console.log(TYPED);")}\nconst TYPED = 1`);
  await page.keyboard.type("2345678", { delay: 20 });
  await ready(page);
  assert.is(await page.textContent("#log"), "12345678");
  assert.match(await status(page), `Ratio ${(await ratios(page)).eager.ratio.toFixed(4)}.`);
});

onPage("the controls snap to what a family has, refuse what is out of range, and show who declined", async (page) => {
  await choose(page, { family: "cholesky" });
  assert.match(await page.textContent("#case"), "35 tasks");
  const before = await ratios(page);
  await choose(page, { processors: 5000 });
  assert.is(
    await page.textContent("#complaint"),
    "The number of processors must be a whole number from 1 to 1024. The page still uses 16.",
  );
  assert.equal(await ratios(page), before);

  await page.click("#rivals");
  await page.uncheck('input[value="lepere"]');
  await page.check('input[value="two-shelves"]');
  await ready(page);
  const table = await ratios(page);
  assert.equal(Object.keys(table), ["mine", "jansen-zhang", "greedy", "two-shelves"]);
  assert.match(table["two-shelves"], /^Declined\. .*independent/);

  await page.check('input[value="lp-filling"]');
  await ready(page);
  assert.equal(await page.locator("#ratios tbody small").allTextContents(), ["yours", "", "", "", "resizes tasks"]);
});

onPage("a dropped instance gives the hand-worked run, event by event", async (page) => {
  await write(page, eager());
  const asNotepad = Buffer.from(`\ufeff${JSON.stringify(THREE, null, 1).replaceAll("\n", "\r\n")}`, "utf16le");
  await drop(page, "three [1].json", asNotepad);
  assert.equal((await ratios(page)).eager, { makespan: 10, ratio: 10 / 6 });

  await press(page, "First event");
  assert.match((await facts(page)).join("|"), /a, b\.\s*\|2 of 2 processors\.\s*\|a on 1 processor, b on 1\./);
  await press(page, "Next event");
  assert.match((await facts(page)).join("|"), /^b finished\..*\|1 of 2 processors\.\s*\|Nothing/s);
  await page.keyboard.press("ArrowRight");
  assert.is(await page.textContent(".stepper-title"), "Event 3 of 3, time 4");

  await write(page, eager("", "greedy"));
  const names = await page.locator(".stepper-policy option").allTextContents();
  assert.equal(names, ["greedy (yours)", "jansen-zhang", "lepere", "greedy"]);
  assert.match((await drawn(page))[0], "greedy (yours)");
  assert.match(await page.textContent("#namesake"), "the name of a rival");
  const colours = await page.$$eval("#ratios .swatch", (marks) => marks.map(({ style }) => style.backgroundColor));
  assert.is(new Set(colours).size, 4);
  await press(page, "Save…");
  assert.match(await page.textContent("dialog"), "the name of a rival");
  await press(page, "Close");

  await choose(page, { processors: 3 });
  assert.is(await page.textContent(".stepper-title"), "Step through 3 events");
});

onPage("a bad file is refused with its name and place, and nothing is lost", async (page) => {
  const before = await ratios(page);
  const cyclic = JSON.stringify({ ...THREE, edges: [...THREE.edges, ["c", "a"]] });
  for (const [name, text, pattern] of [
    ["my cut.json", '{\n"tasks": [', /my cut\.json: line 2/],
    ["loop.json", cyclic, /loop\.json: .*cycle/],
    ["graph.dot", "digraph { a -> b }", /graph\.dot: .*allot play FILE/],
    ["theirs.json", '{"workflow": {}}', /theirs\.json: .*allot play FILE/],
    ["playground.json", '{"workloads": []}', /playground\.json: it is a scenario/],
    ["playground.zip", "PK\x03\x04", /playground\.zip: unpack it, and open the policy/],
    ["empty.json", "", /empty\.json: the file is empty/],
  ]) {
    await drop(page, name, text);
    assert.match(await page.textContent("#notice"), pattern);
    assert.equal(await ratios(page), before);
  }
});

onPage("a fault is shown at its line or event, and the last good picture stays", async (page) => {
  await write(page, eager());
  await drop(page, "three.json", JSON.stringify(THREE));
  for (const [line5, pattern] of [
    ["const = 1;", /^Syntax error at line 5\./],
    ["if (event.time > 0) event.nothing.here;", /^Error at line 5, event 2\. .*'here'/],
    ["if (event.time > 3) while (true);", /^Stopped at event 3\./],
    ["if (event.time > 0) return [{ task: 2, processors: 1 }];", /^Illegal decision at event 2\. At time 2 .*"c"/],
  ]) {
    await write(page, eager(line5));
    assert.match(await status(page), pattern);
    const marked = await page.locator(".cm-line:has(.cm-lintRange-error)").allTextContents();
    assert.equal(marked, pattern.source.includes("line") ? [`      ${line5}`] : []);
    assert.is((await ratios(page)).eager.makespan, 10);
    assert.match((await drawn(page))[0], /^eager.*last good run/);
  }
  await press(page, "Show the event");
  assert.match((await facts(page)).at(-1), /^c on 1 processor\. The run went wrong here/);

  await write(page, eager("console.log(event.free);"));
  assert.match(await status(page), /^Ratio 1\.6667\./);
  assert.is(await page.textContent("#log"), "2\n1\n2");
  assert.not.match((await drawn(page))[0], "last good run");
});

onPage("a study's fault takes the place of older verdicts, and goes when the code changes", async (page) => {
  await write(page, eager());
  await drop(page, "three.json", JSON.stringify(THREE));
  await choose(page, { processors: 4 });
  await press(page, "Run a study");
  await page.waitForSelector("#verdicts li");

  // The study also runs on 1 processor, where a and b do not fit together.
  await choose(page, { processors: 2, replicates: 500 });
  await press(page, "Run a study");
  await page.waitForSelector("#study-message strong");
  assert.is(await page.textContent("#study-answer"), "");
  assert.match(await page.textContent("#study-complaint"), "The page still uses 30.");
  await write(page, eager("// mended"));
  assert.is(await page.textContent("#study-message"), "");
  assert.is(await page.textContent("#study-complaint"), "");
});

onPage("names stay text", async (page) => {
  const markup = (n) => `<img src=x onerror=alert(${n})>`;
  await write(page, eager("", markup(1)));
  await drop(page, `${markup(2)}.json`, JSON.stringify(THREE).replaceAll('"a"', JSON.stringify(markup(3))));
  await choose(page, { processors: 4 });
  await press(page, "First event");
  await page.locator(".stepper-facts button").first().click();
  await press(page, "Run a study");
  await page.waitForSelector("#verdicts li");
  await write(page, eager(`throw new Error(${JSON.stringify(markup(4))});`));
  const text = await page.textContent("body");
  for (const n of [1, 2, 3, 4]) assert.ok(text.includes(markup(n)), `name ${n}`);
  assert.is(await page.locator('img[src="x"]').count(), 0);
});

onPage("the keyboard reaches every part, and is not trapped in the editor", async (page) => {
  const focused = () =>
    page.evaluate(() => {
      const { id, ariaLabel, textContent } = globalThis.document.activeElement;
      return id || ariaLabel || textContent;
    });
  const stops = [];
  while (stops.length < 60 && stops.at(-1) !== "chain") {
    await page.keyboard.press("Tab");
    stops.push(await focused());
  }
  const wanted = [
    "Save…",
    "family",
    "seed",
    "rivals",
    "The code of your policy",
    "study-button",
    "Next event",
    "chain",
  ];
  assert.equal(
    stops.filter((stop) => wanted.includes(stop)),
    wanted,
  );
  assert.is(await codeOf(page), EXAMPLES[0].code);

  await page.focus("#rivals");
  for (const key of ["Enter", "Tab", "Space", "Escape"]) await page.keyboard.press(key);
  await ready(page);
  assert.is(await focused(), "rivals");
  assert.equal(Object.keys(await ratios(page)), ["mine", "lepere", "greedy"]);
});

onPage(
  "on a phone it fits, opens on the ratios, and works by touch",
  async (page) => {
    const width = () => page.evaluate(() => globalThis.document.documentElement.scrollWidth);
    const table = await page.locator("#ratios").boundingBox();
    assert.ok(table.y + table.height < PHONE.viewport.height);

    await page.tap("text=Start from…");
    assert.is(await width(), PHONE.viewport.width);
    await page.tap(`text=${EXAMPLES[1].title}`);
    await ready(page);
    await page.tap('[aria-label="Next event"]');
    assert.match(await page.textContent(".stepper-title"), /^Event 1 of/);
    await page.locator(".stepper-facts button").first().tap();
    assert.match(await page.textContent("#details h2"), /^t0/);

    await choose(page, { replicates: 3 });
    await page.tap("#study-button");
    await page.tap("#study-answer summary");
    await page.tap("#rivals");
    assert.is(await width(), PHONE.viewport.width);
  },
  PHONE,
);

test.run();
