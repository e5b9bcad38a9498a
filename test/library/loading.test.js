import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/helpers.js";

const HEAVY = ["fontkit", "pdfkit", "vega", "vega-lite", "mathjs"];

test("importing the library loads none of the heavy packages", () => {
  const hook = `export function resolve(name, context, next) {
    if (${JSON.stringify(HEAVY)}.includes(name.split("/")[0])) throw new Error(context.parentURL + " loads " + name);
    return next(name, context);
  }`;
  const script = `import { register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    console.log(typeof (await import("allot-sim")).plot);`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, stdio: "pipe" });
  assert.is(String(printed), "function\n");
});

test.run();
