// The playground's study against the commands, byte for byte.
import { runInNewContext } from "node:vm";
import { parse } from "csv-parse/sync";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { caseOf } from "#dist/playground/jobs/case";
import { judge } from "#dist/playground/jobs/judge";
import { open } from "#dist/playground/jobs/open";
import { read as readFile } from "#dist/playground/jobs/read";
import { rival } from "#dist/playground/jobs/rival";
import { allRows, ownRuns } from "#dist/playground/jobs/study";
import { loadOwnPolicy } from "#dist/playground/policy/load";
import { POLICY_FILE, scenarioOf } from "#dist/playground/setup";
import { toCsv } from "#dist/formats/text/csv-output";
import { renderPlot } from "#dist/report/outputs/plot";
import { study } from "../support/both-parts.js";
import { allotOk, read, refuses, ROOT, scratch } from "../support/helpers.js";
import { fileOf, LIMITED, ownCode, SETUP, TABLES, wrapping } from "../support/setups.js";

const { file: limited } = await readFile({ file: fileOf(LIMITED, "limited.json") });
const savedOnWindows = fileOf(`\ufeff${fileOf(TABLES).text.replaceAll("\n", "\r\n")}`, "é, =1 (2)!.json");

const STUDIES = {
  "generated graphs": { setup: SETUP, code: ownCode({ name: '=Ωμέγα, "<b>" 漢' }) },
  "noise and a formula": {
    setup: { ...SETUP, noise: 0.3, law: { type: "formula", expression: "1/l^0.6" }, rivals: ["equipartition"] },
    code: ownCode({ size: 2, before: "tools.random();" }),
  },
  "a fixed file": {
    setup: { ...SETUP, file: savedOnWindows, rivals: ["optimal", "two-shelves"] },
    code: ownCode(),
  },
  "a file with resources, releases and failures": { setup: { ...SETUP, file: limited }, code: wrapping("cpr") },
};

async function answerTo(setup, code) {
  const rows = await study({ setup, code });
  assert.type(rows.csv, "string", rows.message);
  return { rows, ...(await judge({ setup, rows })) };
}

for (const [name, { setup, code }] of Object.entries(STUDIES)) {
  test(`the rows, the figure and the verdicts are the commands' for ${name}`, async () => {
    const { rows, svg, caption, comparison, verdicts, notes } = await answerTo(setup, code);
    const file = setup.file && { [setup.file.name]: setup.file.text };
    const dir = scratch({ "scenario.json": scenarioOf(setup), [POLICY_FILE]: code, ...file });
    allotOk(dir, "run", "scenario.json", "--out", "out", "--jobs", 1);
    assert.is(rows.csv, read(dir, "out/runs.csv"));
    assert.equal({ content: svg, caption }, await renderPlot(`${dir}/out`, { format: "svg" }, assert.unreachable));

    const [table, footer] = allotOk(dir, "compare", "out", `--policy=${rows.policy}`, "--worst", 0).split("\n\n");
    const printed = table.split("\n").map((line) => line.split(/ {2,}/));
    assert.equal([comparison.header, ...comparison.rows], printed);
    const isTested = printed.slice(1).some((cells) => cells.at(-2) !== "-");
    const footnotes = footer.trimEnd().split("\n");
    assert.equal(notes.slice(2), isTested ? footnotes : footnotes.filter((note) => !note.includes("Holm")));
    assert.equal(
      verdicts.map(({ rival, verdict }) => [rival, verdict]),
      printed.slice(1).map((cells) => [cells[1], cells.at(-1)]),
    );

    const opened = await open({ setup });
    const run = await (await caseOf(setup)).runner.run(await loadOwnPolicy(code));
    const row = parse(rows.csv, { columns: true }).find(({ processors }) => Number(processors) === setup.processors);
    assert.equal(
      [opened.instance, opened.tasks, opened.edges, opened.lowerBound, run.makespan, run.ratio].map(String),
      [row.instance, row.tasks, row.edges, row.lower_bound, row.makespan, row.ratio],
    );
  });
}

test("bundled for a browser, the jobs need nothing of Node and give the same bytes", async () => {
  const names = ["read", "open", "study", "judge"];
  const { outputFiles } = await build({
    stdin: {
      contents: names.map((name) => `export * from "#dist/playground/jobs/${name}";`).join(""),
      resolveDir: ROOT,
    },
    bundle: true,
    platform: "browser",
    globalName: "jobs",
    write: false,
    logLevel: "silent",
    alias: { "csv-parse/sync": "csv-parse/browser/esm/sync", "csv-stringify/sync": "csv-stringify/browser/esm/sync" },
  });
  const ofAWorker = { TextEncoder, TextDecoder, performance, structuredClone, setTimeout, clearTimeout };
  const jobs = runInNewContext(`globalThis.self = globalThis; ${outputFiles[0].text}; jobs`, ofAWorker);
  for (const { setup, code } of Object.values(STUDIES)) {
    const { rows, ...answer } = await answerTo(setup, code);
    const there = await study({ setup, code }, undefined, undefined, jobs);
    assert.is(JSON.stringify(there), JSON.stringify(rows));
    assert.is(JSON.stringify(await jobs.judge({ setup, rows })), JSON.stringify(answer));
    assert.is(JSON.stringify(await jobs.open({ setup })), JSON.stringify(await open({ setup })));
  }
  await refuses(() => jobs.read({ file: fileOf('{\n"tasks": [,]}') }), /^case.json: line 2, column 11: broken JSON/);
});

test("progress is told after each row, and only the user's policy is watched", async () => {
  const told = [];
  let beats = 0;
  const watch = { enter: ({ place }) => told.push(place), leave: () => {}, beat: () => beats++ };
  const setup = { ...SETUP, processors: 1, replicates: 1, rivals: ["greedy"] };
  await study({ setup, code: ownCode() }, (done, total) => told.push(`${done}/${total}`), watch);
  const on = "on replicate 1 with";
  const watched = ["before plan() was called", "0/4", `${on} 1 processor`, "1/4", `${on} 2 processors`, "2/4"];
  const again = [watched[0], `${on} 1 processor`, watched[0], `${on} 2 processors`];
  assert.equal(told, [...watched, ...again, "3/4", "4/4"]);
  // One event at the start, and one for each task that ends but the last.
  assert.is(beats, 4 * SETUP.graph.tasks);
});

test("a fault of the user's policy ends the study, and names its case and its line", async () => {
  const code = ownCode({ before: 'if (instance.processors === 12) throw new Error("too wide");' });
  const { kind, message, line } = await study({ setup: SETUP, code });
  assert.equal([kind, line], ["exception", 4]);
  assert.is(
    message,
    "In the study, on replicate 1 with 12 processors: too wide. Set Processors to 12 to see that run.",
  );
  assert.is((await study({ setup: SETUP, code: "export default {" })).kind, "syntax");
  await refuses(() => study({ setup: SETUP, code: wrapping("cpr", "greedy") }), /"greedy", and so is a rival/);
});

test("a policy whose runs depend on earlier ones is warned of", async () => {
  const setup = { ...SETUP, rivals: [] };
  assert.equal((await study({ setup, code: ownCode({ before: "tools.random();" }) })).warnings, []);
  const caching = ownCode({ size: "size", before: "size ??= instance.processors / 3;" });
  const { warnings } = await study({ setup, code: `let size; ${caching}` });
  assert.match(
    warnings[0],
    /replicate 1 with 6 processors, your policy gives another schedule .* Declare it inside plan/,
  );

  const once = ownCode({ before: 'if (runs++ > 0) throw new Error("again");' });
  const { message } = await study({ setup, code: `let runs = 0; ${once}` });
  assert.match(message, /with 6 processors: again\. It does not fail there when it runs alone\./);
});

test("runs that do not fit the bounds of a clean worker give no rows", async () => {
  const own = await ownRuns({ setup: SETUP, code: ownCode() });
  const [first, ...rest] = own.runs;
  const halfTheBound = first.makespan / first.ratio / 2;
  for (const runs of [
    [{ ...first, ratio: 1 }, ...rest],
    [{ ...first, makespan: halfTheBound, ratio: 0.5 }, ...rest],
    [{ ...first, makespan: null }, ...rest],
    own.runs.slice(0, -1),
  ]) {
    await refuses(() => allRows({ setup: SETUP, own: { ...own, runs } }), /row does not fit the bound/);
  }
});

test("the sentences give the table's numbers, and say why a pair is missing", async () => {
  const rivals = ["greedy", "two-shelves", "min-time"];
  const { verdicts, comparison } = await answerTo({ ...SETUP, rivals }, wrapping("min-time"));
  const [, , cases, , change, interval, wins, ties, losses, p] = comparison.rows[0];
  const [low, high] = interval.split(" to ").map((end) => `${end.slice(1)} ${end[0] === "-" ? "shorter" : "longer"}`);
  assert.is(
    verdicts[0].sentence,
    `Your policy is worse than greedy: its makespans are ${change.slice(1)} longer on average ` +
      `(95% interval from ${low} to ${high}, p = ${p}). Of ${cases} cases it wins ${wins}, ties ${ties} and loses ${losses}.`,
  );
  assert.match(
    verdicts[1].sentence,
    /^Your policy cannot be compared .* The rival gave no schedule in 12 cases \(.+\)/,
  );
  assert.is(verdicts[2].sentence, "Your policy has the same makespan as min-time in all 12 cases.");
});

test("a verdict that goes against the count of wins says why", async () => {
  const setup = { ...SETUP, rivals: ["greedy"] };
  const tied = await study({ setup, code: wrapping("greedy") });
  async function sentenceWith(usually, onTwelve) {
    const rows = parse(tied.csv, { columns: true });
    for (const row of rows.filter(({ policy }) => policy === "mine")) {
      row.makespan *= row.processors === "12" ? onTwelve : usually;
    }
    const csv = toCsv([Object.keys(rows[0]), ...rows.map(Object.values)]);
    return (await judge({ setup, rows: { ...tied, csv } })).verdicts[0].sentence;
  }
  // The geometric mean of 1/2, 1/2 and 32 is 2.
  assert.match(await sentenceWith(1 / 2, 32), /worse .* 100\.00% longer .* wins 8, .* but its losses are larger\.$/);
  assert.match(await sentenceWith(2, 1 / 32), /better .* 50\.00% shorter .* wins 4, .* but its wins are larger\.$/);
});

test("a single sample is not passed off as a test", async () => {
  const fixed = { ...SETUP, file: fileOf(TABLES), rivals: ["greedy"] };
  const exact = await answerTo(fixed, ownCode());
  assert.match(exact.verdicts[0].sentence, /^On this one instance, your policy is worse than greedy/);
  assert.match(exact.notes.join(" "), /single sample\. It ran on 3, 6 and 12 processors\. The numbers are exact/);

  assert.not.match(exact.notes.join(" "), /paired t/);

  const lucky = await answerTo(fixed, ownCode({ before: "tools.random();" }));
  assert.match(lucky.verdicts[0].sentence, /^One sample cannot tell your policy from greedy/);
  assert.match(lucky.notes[1], /^Your policy draws random numbers/);

  const noisy = await answerTo({ ...fixed, noise: 0.1 }, ownCode());
  assert.match(noisy.notes.join(" "), /4 draws of this file's noise, .* holds for this one graph/);
});

test("an optimum that is not proven is not passed off as one", async () => {
  // Under noise there is no proof.
  const setup = { ...SETUP, file: fileOf(TABLES), noise: 0.1, replicates: 2, rivals: ["optimal"] };
  assert.match((await answerTo(setup, ownCode())).verdicts[0].sentence, /In 6 cases the rival's .* not proven/);
  assert.is((await rival({ setup, policy: "optimal" })).status, "not proven");
  assert.is((await rival({ setup: { ...setup, noise: 0 }, policy: "optimal" })).status, "ok");
});

test("a study without rivals has a figure, and one without any schedule says so", async () => {
  const { svg, verdicts, notes } = await answerTo({ ...SETUP, rivals: [] }, ownCode());
  assert.match(svg, /^<svg /);
  assert.equal([verdicts, notes.at(-1)], [[], "Choose a rival to get a verdict."]);
  await refuses(() => answerTo({ ...SETUP, rivals: [] }, wrapping("two-shelves")), /^no policy gave a schedule/);

  const declined = await answerTo(SETUP, wrapping("two-shelves"));
  assert.match(declined.verdicts[0].sentence, /Your policy gave no schedule in 12 cases/);
});

test("a machine that is too small for a task is no policy's fault", async () => {
  const setup = { ...SETUP, file: fileOf(LIMITED), processors: 4, rivals: ["greedy"] };
  const told = [];
  const rows = await study({ setup, code: wrapping("min-time") }, (done, total) => told.push(done / total));
  assert.is(told.at(-1), 1);
  assert.match((await judge({ setup, rows })).verdicts[0].sentence, /The machine is too small in 4 cases \([^)]+\)\.$/);
});

test.run();
