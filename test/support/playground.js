// Uses the playground's page as a person does.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { playgroundPage } from "#dist/playground/page";
import { CHROMIUM, sharedBrowser } from "./browser.js";
import { needing, scratch } from "./helpers.js";

export const ready = (page) => page.waitForSelector('body[data-state="ready"]', { state: "attached" });

/** Gives a way to register tests that each get a fresh, ready page, and a way to visit other places. */
export function playgroundTests(test) {
  const inBrowser = sharedBrowser(test);
  const inChromium = needing(test, CHROMIUM, "Chromium");
  let path;
  const visit = (place, use, device) =>
    inBrowser(place, (page, events) => ready(page).then(() => use(page, events)), device);
  const onPage = (name, use, device) =>
    inChromium(name, () => {
      path ??= join(scratch({ "play.html": playgroundPage() }), "play.html");
      return visit(path, use, device);
    });
  return { onPage, visit, inChromium };
}

export async function write(page, code) {
  await page.focus(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(code);
  await ready(page);
}

export const codeOf = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Sets controls by their ids, in order. */
export async function choose(page, values) {
  for (const [id, value] of Object.entries(values)) {
    const control = page.locator(`#${id}`);
    const isList = await control.evaluate(({ tagName }) => tagName === "SELECT");
    await (isList ? control.selectOption(String(value)) : control.fill(String(value)));
  }
  await ready(page);
}

/** The table of ratios, with every digit. A policy without a schedule has the words that stand in their place. */
export function ratios(page) {
  return page.$$eval("#ratios tbody tr", (rows) => {
    const numbers = (row) => ({
      makespan: parseFloat(row.querySelector(".makespan").title),
      ratio: parseFloat(row.querySelector(".ratio").title),
    });
    return Object.fromEntries(
      rows.map((row) => [row.dataset.policy, row.querySelector(".why")?.textContent ?? numbers(row)]),
    );
  });
}

export async function downloaded(page, buttonName) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, buttonName)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  if (await page.isVisible("#notice button")) await press(page, "Dismiss");
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await page.waitForSelector("#notice p");
  await ready(page);
}

/** Starts every ready task at once on one processor. `extra` runs first in each decide(), on line 5. */
export const eager = (extra = "", name = "eager") => `export default {
  name: ${JSON.stringify(name)},
  plan: () => ({
    decide(event) {
      ${extra}
      return event.ready.map((task) => ({ task, processors: 1 }));
    },
  }),
};`;

/** By hand: `eager` ends a at 4 and b at 2, and runs c from 4 to 10. On 2 processors each, all could end at 6. */
export const THREE = {
  processors: 2,
  tasks: [
    { id: "a", times: [4, 2] },
    { id: "b", times: [2, 1] },
    { id: "c", times: [6, 3] },
  ],
  edges: [
    ["a", "c"],
    ["b", "c"],
  ],
};
