import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, fixture, ROOT } from "../support/helpers.js";

const OF_ADVISE = ["--format", "--encoding", "--columns", "--time-attribute", "--edges"];
const ALL = [...OF_ADVISE, "--override", "--between", "--speed", "--task-graph", "--time-table"];
// The other commands that read an instance get their options as solve does.
const RARE = { solve: ALL, advise: OF_ADVISE };

/** The options that have an entry of their own. */
const described = (help) => [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag);

test("--help only names the rare options for reading files, and --help-all describes them", () => {
  for (const [name, rare] of Object.entries(RARE)) {
    const help = allotOk(ROOT, name, "--help");
    const first = described(help);
    const second = described(allotOk(ROOT, name, "--help-all"));
    assert.equal(second, [...first, ...rare], name);
    assert.ok(first.includes("--scaling"), name);
    assert.match(
      help.replace(/\s+/g, " "),
      `--help-all the help, with the rarer options for reading files: ${rare.join(", ")} `,
    );
  }
});

test("a command that reads no instance has one level, though it has a --format", () => {
  const options = described(allotOk(ROOT, "table", "--help"));
  assert.ok(options.includes("--format"));
  assert.not(options.includes("--help-all"));
});

test("a rare option works, and is suggested for a misspelt one", () => {
  const files = (flag) => [fixture("formats/jobs.csv"), flag, fixture("formats/edges.csv")];
  assert.is(JSON.parse(allotOk(ROOT, "inspect", ...files("--edges"), "--json")).edges, 4);
  const { status, stderr } = allot(ROOT, "inspect", ...files("--egdes"));
  assert.is(status, 2);
  assert.match(stderr, "Did you mean --edges?");
});

test.run();
