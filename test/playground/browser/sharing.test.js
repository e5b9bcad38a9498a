// What the playground keeps over a reload, and what a link holds and may do.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DEFAULT_CHOICES, MOST_CODE } from "#dist/playground/choices";
import { EXAMPLES } from "#dist/playground/examples";
import { fragmentOf } from "#dist/playground/link";
import { playgroundPage } from "#dist/playground/page";
import { allotOk, scratch } from "../../support/helpers.js";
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

const { onPage, visit, inChromium } = playgroundTests(test);

async function reload(page) {
  await page.reload();
  await ready(page);
}

async function startFrom(page, title) {
  await page.click("text=Start from…");
  await page.locator("#starts button", { hasText: title }).click();
  await ready(page);
}

/** As when a link is pasted into the address bar of an open page. */
async function follow(page, fragment) {
  await page.goto(page.url().replace(/#.*/, "") + fragment);
  await page.waitForSelector("#notice p");
  await ready(page);
}

onPage("edits survive a reload, and code that was replaced can be had back", async (page) => {
  await choose(page, { family: "chain", tasks: 5, seed: "kept" });
  await write(page, eager("// é"));
  const table = await ratios(page);
  await reload(page);
  assert.is(await codeOf(page), eager("// é"));
  assert.equal(await ratios(page), table);

  await press(page, "Reset");
  await reload(page);
  assert.is(await codeOf(page), EXAMPLES[0].code);
  assert.is(await page.inputValue("#family"), "layered");
  await startFrom(page, /^eager,/);
  assert.is(await codeOf(page), eager("// é"));
});

inChromium("a page that is written anew opens on its own instance, and on its own policy if it has one", async () => {
  const path = join(scratch({ "play.html": playgroundPage() }), "play.html");
  await visit(path, async (page) => {
    await choose(page, { family: "chain" });
    await write(page, eager());
    writeFileSync(path, playgroundPage({ file: { name: "three.json", text: JSON.stringify(THREE) }, processors: 2 }));
    await reload(page);
    assert.is((await ratios(page)).eager.makespan, 10);

    const ours = eager("// </script><!--", "ours");
    allotOk(scratch({ "ours.mjs": ours }), "play", "--policy", "ours.mjs", "--rival", "cpa", "--out", path);
    await reload(page);
    assert.equal(Object.keys(await ratios(page)), ["ours", "cpa"]);
    assert.match(await page.textContent("#notice"), "Your earlier code is under Start from");
    await startFrom(page, /^eager,/);
    await reload(page);
    assert.is(await codeOf(page), eager());
    await press(page, "Reset");
    assert.is(await codeOf(page), `${ours}\n`);
  });
});

onPage("a link holds the whole state, and its code runs only after a click", async (page) => {
  const code = eager('console.log("it ran");');
  await write(page, code);
  await drop(page, "three.json", JSON.stringify(THREE));
  await choose(page, { processors: 3, noise: 0.3, seed: "shared", replicates: 7 });
  const table = await ratios(page);
  await page.evaluate(() => {
    navigator.clipboard.writeText = async (text) => void (globalThis.copied = text);
  });
  await press(page, "Share…");
  await page.waitForSelector("#link");
  assert.is(await page.evaluate(() => globalThis.copied), undefined);
  await page.keyboard.press("Enter");
  const link = await page.evaluate(() => globalThis.copied);

  await visit(link, async (other) => {
    const assertHeld = async () => {
      assert.equal(await ratios(other), { policy: "not run yet", ...rivalsOf(table) });
      assert.is(await other.textContent("#log"), "");
      assert.ok(await other.isDisabled("#study-button"));
      assert.ok(await other.isDisabled("#search-button"));
    };
    assert.is(await codeOf(other), code);
    assert.is(await other.inputValue("#replicates"), "7");
    await assertHeld();
    await write(other, `${code} `);
    await assertHeld();
    await reload(other);
    await assertHeld();

    await press(other, "Run this code");
    await ready(other);
    assert.equal(await ratios(other), table);
    await reload(other);
    assert.match(await other.textContent("#log"), "it ran");
  });
});

const rivalsOf = (table) => Object.fromEntries(Object.entries(table).slice(1));

onPage("a link costs the user none of their own work, whether it is whole or cut", async (page) => {
  await choose(page, { family: "chain" });
  await write(page, eager());
  const fragment = await fragmentOf({ choices: DEFAULT_CHOICES, code: eager("", "theirs") });
  await follow(page, fragment.slice(0, -9));
  assert.match(await page.textContent("#notice"), "The link cannot be opened: it is damaged, or was cut short");
  assert.is(await codeOf(page), eager());

  await press(page, "Dismiss");
  await follow(page, fragment);
  assert.is(await codeOf(page), eager("", "theirs"));
  await write(page, eager("// my remark", "theirs"));
  await press(page, "Go back");
  assert.is(await codeOf(page), eager());
  assert.is(await page.inputValue("#family"), "chain");

  await startFrom(page, /^theirs \(from a link\)/);
  assert.is(await codeOf(page), eager("// my remark", "theirs"));
  assert.is((await ratios(page)).policy, "not run yet");
});

onPage("two tabs each keep their own work, and neither costs the other its code", async (first) => {
  const second = await first.context().newPage();
  await second.goto(first.url());
  await write(first, eager("", "first"));
  await choose(first, { family: "chain" });
  await write(second, eager("", "second"));
  await choose(second, { family: "lu" });
  await reload(first);
  assert.is(await codeOf(first), eager("", "first"));
  assert.is(await first.inputValue("#family"), "chain");
  await startFrom(second, /^first,/);
  assert.is(await codeOf(second), eager("", "first"));
});

onPage("a file stays on offer when another has taken its place", async (page) => {
  await drop(page, "three.json", JSON.stringify(THREE));
  await drop(page, "one.json", JSON.stringify({ tasks: THREE.tasks.slice(0, 1) }));
  await choose(page, { family: "three.json" });
  assert.match(await page.textContent("#case"), "3 tasks");
  assert.is(await page.textContent("#notice"), "");
});

onPage("served from a web server, a link's policy reaches neither that server nor the page", async (page, events) => {
  const requests = [];
  const html = playgroundPage();
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.writeHead(200, { "content-type": "text/html", "access-control-allow-origin": "*" }).end(html);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const origin = `http://127.0.0.1:${server.address().port}`;
    const tries = `
      console.log(typeof document, typeof parent, typeof localStorage);
      try { await fetch("${origin}/fetch"); console.log("fetched"); } catch { console.log("no fetch"); }
      try { importScripts("${origin}/script"); } catch { console.log("no script"); }`;
    const choices = { ...DEFAULT_CHOICES, family: "chain" };
    await page.goto(`${origin}/play.html${await fragmentOf({ choices, code: `${tries}\n${eager()}` })}`);
    await press(page, "Run this code");
    await ready(page);
    assert.is(await page.textContent("#log"), "undefined undefined undefined\nno fetch\nno script");
    assert.match(await page.textContent("#status"), /^Ratio/);
    assert.equal(requests, ["/play.html"]);
    // The browser's own reports of what it has blocked.
    events.length = 0;
  } finally {
    server.close().closeAllConnections();
  }
});

onPage("code during which the tab has crashed is not started again", async (page) => {
  await write(page, eager());
  // As in a crash, the mark outlasts the page.
  await page.evaluate(() => {
    const mark = () => localStorage.setItem(`allot-play ${globalThis.location.pathname} running`, "true");
    globalThis.addEventListener("pagehide", mark);
  });
  await reload(page);
  await reload(page);
  assert.match(await page.textContent("#gate"), "The page ended while this code was running");
  assert.is((await ratios(page)).policy, "not run yet");
});

onPage("where the browser keeps nothing, the page works and says so", async (page) => {
  await page.evaluate(() => {
    globalThis.Storage.prototype.setItem = () => {
      throw new Error("full");
    };
  });
  assert.not(await page.isVisible("#not-kept"));
  await drop(page, "three.json", JSON.stringify(THREE));
  assert.ok(await page.isVisible("#not-kept"));
  assert.match(await page.textContent("#case"), "3 tasks");
});

onPage("no link is offered that could not be opened", async (page) => {
  await write(page, eager(`// ${"x".repeat(MOST_CODE)}`));
  await press(page, "Share…");
  assert.match(await page.textContent("dialog"), "at most 200,000 characters");
  assert.is(await page.locator("#link").count(), 0);
});

test.run();
