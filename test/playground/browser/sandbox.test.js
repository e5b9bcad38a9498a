// What a policy can and cannot do in the sandbox, in a real browser.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { judge } from "#dist/playground/jobs/judge";
import { open } from "#dist/playground/jobs/open";
import { own } from "#dist/playground/jobs/own";
import { rival } from "#dist/playground/jobs/rival";
import { study } from "../../support/both-parts.js";
import { CHROMIUM, sharedBrowser } from "../../support/browser.js";
import { needing, read, scratch, until } from "../../support/helpers.js";
import { writeSandboxPage } from "../../support/sandbox-page.js";
import { ownCode, SETUP } from "../../support/setups.js";

const inChromium = needing(test, CHROMIUM, "Chromium");
const inBrowser = sharedBrowser(test);
const PAGE = await writeSandboxPage(join(scratch(), "sandbox.html"));

const call = (page, job, input) =>
  page.evaluate(([job, input]) => globalThis.sandbox.call(job, input), [job, { setup: SETUP, ...input }]);

const asSent = (output) => JSON.parse(JSON.stringify(output));

/** Ways for a worker to ask for `url`. Each has ended, one way or the other, when its promise has. */
const WAYS = {
  fetch: 'fetch(url, { mode: "no-cors" })',
  xhr: 'const request = new XMLHttpRequest(); request.open("GET", url, false); request.send()',
  socket: 'new Promise((end) => (new WebSocket(url.replace("http", "ws")).onerror = end))',
  events: "new Promise((end) => (new EventSource(url).onerror = end))",
  script: "importScripts(url)",
  module: "import(url)",
  font: 'new FontFace("a", `url(${url})`).load()',
  nested: `new Promise((end) => {
    const script = new Blob(['fetch("' + url + '").finally(() => postMessage(0))']);
    new Worker(URL.createObjectURL(script)).onmessage = end;
  })`,
};

/** It goes through eval, so that it is the browser that refuses, and not our check of the syntax. */
const tryingAll = (address) => `
  for (const [name, way] of Object.entries(${JSON.stringify(WAYS)})) {
    const url = "${address}/" + name;
    try { await eval(way); } catch {}
    console.log(name);
  }`;

/** Serves the sandbox's page at /page and an empty one at /blank, and notes every other path that is asked for. */
async function withServer(use) {
  const asked = new Set();
  const server = createServer(({ url }, response) => {
    if (url === "/page") return response.setHeader("content-type", "text/html").end(read(PAGE));
    if (url === "/blank") return response.setHeader("content-type", "text/html").end('<link rel="icon" href="data:,">');
    asked.add(url.slice(1));
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await use(`http://127.0.0.1:${server.address().port}`, asked);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

inChromium("no policy reaches a server that the same code reaches from an ordinary worker", () =>
  withServer((address, asked) =>
    inBrowser(PAGE, async (page, events) => {
      const code = `${tryingAll(address)}\n${ownCode()}`;
      assert.equal((await call(page, "own", { code })).logs, Object.keys(WAYS));
      await page.goto(`${address}/page`);
      assert.equal((await call(page, "own", { code })).logs, Object.keys(WAYS));
      assert.equal([...asked], []);

      await page.goto(`${address}/blank`);
      const script = `(async () => {${tryingAll(address)}})()`;
      await page.evaluate((text) => void new globalThis.Worker(URL.createObjectURL(new Blob([text]))), script);
      await until(() => asked.size === Object.keys(WAYS).length);
      assert.equal([...asked], Object.keys(WAYS));
      // The browser has reported each attempt.
      events.length = 0;
    }),
  ),
);

inChromium("no policy reaches the page, its storage or its messages", () =>
  inBrowser(PAGE, async (page) => {
    const code = `
      const names = ["document", "parent", "localStorage", "postMessage", "Worker", "BroadcastChannel", "name", "self"];
      console.log(origin, names.filter((name) => name in globalThis));
      try { indexedDB.databases && indexedDB.open("any"); } catch (error) { console.log(error.name); }
      // Every object that the worker posts to, and every function on the stack, would be a way out.
      const caught = [];
      MessagePort.prototype.postMessage = function () { caught.push(this); };
      Error.prepareStackTrace = (_, frames) => frames.flatMap((frame) => frame.getFunction() ?? frame.getThis() ?? []);
      ${ownCode({ before: "console.log(caught.length, new Error().stack.length);" })}`;
    const { logs, ratio } = await call(page, "own", { code });
    assert.equal(logs, ["null []", "SecurityError", "0 0"]);
    assert.ok(ratio >= 1);
  }),
);

inChromium("its results are Node's, whatever an earlier policy has done", () =>
  inBrowser(PAGE, async (page) => {
    const counting = `globalThis.runs = (globalThis.runs ?? 0) + 1; console.log(runs, new Set([1 / 0, { a: undefined }]));${ownCode()}`;
    const expected = {
      ...asSent(await own({ setup: SETUP, code: ownCode() })),
      logs: ["1 [Infinity, { a: undefined }]"],
    };
    assert.equal(await call(page, "own", { code: counting }), expected);

    await call(page, "own", { code: `Math.min = Math.max = () => 1;${ownCode()}` });
    const forging = `Object.prototype.toJSON = () => ({ ratio: "<b>" });${ownCode()}`;
    assert.match((await call(page, "own", { code: forging })).message, /garbled/);
    const swelling = `Object.prototype.toJSON = () => "x".repeat(1e8);${ownCode()}`;
    assert.match(await call(page, "own", { code: swelling }).catch(String), /too large to be shown/);

    assert.equal(await call(page, "own", { code: counting }), expected);
    const input = { setup: SETUP, policy: "jansen-zhang" };
    assert.equal(await call(page, "rival", input), asSent(await rival(input)));
  }),
);

inChromium("the packages that are loaded on demand give Node's answers", () =>
  inBrowser(PAGE, async (page) => {
    const setup = { ...SETUP, law: { type: "formula", expression: "1/l^0.6" } };
    assert.equal(await call(page, "open", { setup }), asSent(await open({ setup })));
    const rows = await study({ setup, code: ownCode() });
    assert.equal(await call(page, "judge", { setup, rows }), asSent(await judge({ setup, rows })));
  }),
);

inChromium("a study's rivals are out of its policy's reach", () =>
  inBrowser(PAGE, async (page) => {
    const setup = { ...SETUP, replicates: 1 };
    // A scheduler that claims no limit of its own would inherit this one, and break it.
    const tampering = 'Object.defineProperty(Object.prototype, "makespanLimit", { value: 0.001, writable: true });';
    const code = ownCode().replace("plan(", "guarantee: () => 100, plan(");
    assert.equal(await call(page, "study", { setup, code: tampering + code }), await study({ setup, code }));
  }),
);

const SECOND_EVENT = (action) =>
  ownCode().replace("waiting.push", `if (arguments[0].time > 0) ${action}; waiting.push`);

/** With the place that must be named, and the number of steps. */
const ENDLESS = [
  ["own", "for (;;);", /before plan\(\) was called/],
  ["own", "export default () => new Promise(() => {});", /before plan\(\) was called.*promise that never settles/],
  ["own", "export default { async plan() { for (;;) await null; } };", /in plan\(\)/],
  ["own", SECOND_EVENT('for (;;) console.log("again")'), /in the decision at time \d/, 2],
  ["study", "export default { plan: () => new Promise(() => {}) };", /on replicate 1 with 3 processors/],
  ["search", "export default { plan: () => new Promise(() => {}) };", /that the search has tried/],
];

inChromium("an endless loop is stopped, and a slow policy is not", () =>
  inBrowser(PAGE, async (page) => {
    // Its events together take longer than an endless loop is given.
    const slow = SECOND_EVENT("for (const end = Date.now() + 250; Date.now() < end; )");
    const [result, ...faults] = await Promise.all(
      [["own", slow], ...ENDLESS].map(([job, code]) => call(page, job, { code })),
    );
    assert.is(result.steps.length, 14, result.message);
    for (const [index, [, , pattern, steps]] of ENDLESS.entries()) {
      assert.match(faults[index].message, pattern);
      assert.equal([faults[index].kind, faults[index].steps?.length], ["stopped", steps]);
    }
    assert.is(faults[3].logs.length, 201);
    // Only the worker without code and the spares are left.
    await until(() => page.workers().length <= 3);
  }),
);

inChromium("a call can be stopped, a search leaves its best find, and a bad setup is refused", () =>
  inBrowser(PAGE, async (page) => {
    const stopAll = async ([setup, code]) => {
      const { sandbox } = globalThis;
      const stop = new AbortController();
      const { signal } = stop;
      const hard = { ...setup, graph: { type: "layered", tasks: 2000 }, processors: 1000 };
      let best;
      const onInterim = (find) => {
        best = find;
        stop.abort("stopped");
      };
      const slow = sandbox.call("rival", { setup: hard, policy: "refined" }, { signal });
      // Were this to wait for the slow rival, that would have ended before it is stopped.
      await sandbox.call("read", { file: { name: "one.json", text: '{ "tasks": [{ "id": "a", "time": 1 }] }' } });
      const calls = [
        slow,
        sandbox.call("own", { setup, code: "for (;;);" }, { signal }),
        sandbox.call("search", { setup, code }, { signal, onInterim }),
        sandbox.call("open", { setup: { ...setup, processors: 0 } }),
      ];
      const reasons = (await Promise.allSettled(calls)).map(({ reason }) => reason.message ?? reason);
      return { reasons, best };
    };
    const { reasons, best } = await page.evaluate(stopAll, [SETUP, ownCode()]);
    assert.equal(reasons.slice(0, 3), ["stopped", "stopped", "stopped"]);
    assert.match(reasons[3], /^processors: /);
    const reopened = await call(page, "own", { setup: { ...SETUP, file: best.file }, code: ownCode() });
    assert.is(reopened.ratio, best.ratio);
  }),
);

inChromium("a frame that is lost is replaced", () =>
  inBrowser(PAGE, async (page) => {
    await page.clock.install();
    await page.reload();
    const before = await call(page, "own", { code: ownCode() });
    await page.evaluate(() => globalThis.document.querySelector("iframe").remove());
    const after = call(page, "own", { code: ownCode() });
    await until(() => page.workers().length === 0);
    while ((await page.locator("iframe").count()) === 0) await page.clock.runFor(500);
    assert.equal(await after, before);
  }),
);

test.run();
