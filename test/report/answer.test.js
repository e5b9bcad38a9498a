// The report's opening answer, held against its tables.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findingsOf } from "#dist/report/page/findings";
import { overview } from "#dist/report/page/overview";
import { placesOf } from "#dist/report/page/places";
import { significanceTable } from "#dist/report/page/significance";
import { studyTable } from "#dist/report/tables/study-table";
import { readStudy } from "#dist/store/stored-study";
import { BY_HAND, studyFolder } from "../support/by-hand.js";

const layered = (tasks, d) => ({ graph: { type: "layered", tasks }, ...(d && { law: { type: "power", d } }) });
const studyOf = async (scenario, files) => readStudy(await studyFolder(scenario, files));
const answerOf = (study, subject) => overview(findingsOf(study, subject)).join(" ");
const textOf = (cell) => cell.text ?? cell;

test("an answer worked by hand", async () => {
  const findings = findingsOf(await studyOf(BY_HAND));
  assert.equal(overview(findings), [
    "min-time has the shortest schedules: 1.250 times the LP bound, on average over 2 settings.",
    "The next is min-area, at 1.300, which is 4.0% more. Its schedule is longer in 1 of 2 cases. Nothing was drawn at random, so that is exact for these instances.",
    "But min-area is better on pair (1.000, against 1.500 for min-time). min-time is best, or level with the best, in 1 of 2 settings.",
  ]);
  assert.equal(significanceTable(findings).rows[1].slice(2).map(textOf), ["worse", "+0.050", "-", "1", "0", "1"]);
});

test("a policy that wins at one value of a swept parameter is named, with that value", async () => {
  const policies = ["jansen-zhang", "min-time"];
  const study = await studyOf({ replicates: 10, processors: 16, policies, workloads: [layered(40, [0.5, 0.7, 0.99])] });
  const [loser, winner] = studyTable(study).rows[2].slice(-2);
  assert.equal([loser.isBest, winner.isBest], [false, true]);
  const [own, beaten] = [winner, loser].map(({ text }) => text.split(" ")[0]);
  assert.match(answerOf(study), `min-time is better at d = 0.99 (${own}, against ${beaten} for jansen-zhang)`);
  assert.not.match(answerOf(study), /no other policy/i);
});

test("equal schedules are a tie", async () => {
  const policies = ["jansen-zhang", "jansen-zhang-tuned", "greedy"];
  const study = await studyOf({ replicates: 5, processors: 8, policies, workloads: [layered(30)] });
  assert.match(answerOf(study), /^jansen-zhang and jansen-zhang-tuned tie for .* They are equal in all 5 cases\./);
  assert.not.match(answerOf(study), /\b0(\.0)?%/);
  assert.is(significanceTable(findingsOf(study)).rows[1][2], "tie");
});

test("means that print alike tie, and the least that do not are not 0% apart", async () => {
  const answerAt = async (time) => {
    const files = { "f.json": { processors: 2, tasks: [{ id: "a", times: [time, 1] }] } };
    return answerOf(await studyOf({ ...BY_HAND, workloads: [{ file: "f.json" }] }, files));
  };
  assert.match(await answerAt(1.0004), /tie for .* They differ in some cases/);
  assert.match(await answerAt(1.0006), "at 1.001, which is 0.06% more");
});

test("one policy has a range, and one replicate no certainty", async () => {
  assert.is(
    answerOf(await studyOf({ ...BY_HAND, policies: ["min-time"] })),
    "min-time takes 1.250 times the LP bound, on average over 2 settings. The settings range from 1.000 on one to 1.500 on pair.",
  );
  const once = answerOf(await studyOf({ ...BY_HAND, replicates: 1, processors: [4, 8], workloads: [layered(12)] }));
  assert.match(once, /though not clearly.*too few to be sure.*In every setting the samples are too few/);
  assert.not.match(once, /no other policy/i);
});

const FAILS_ON_PAIR = `export default { plan(instance) {
  if (instance.size === 2) throw new Error("no");
  return { decide: ({ ready, free }) => ready.map((task) => ({ task, processors: free })) };
} };`;

test("a policy that lacks runs is not ranked, but still wins the rows that it has", async () => {
  const policies = ["min-area", { module: "./p.mjs", name: "mine" }];
  const study = await studyOf({ ...BY_HAND, policies }, { "p.mjs": FAILS_ON_PAIR });
  assert.equal(studyTable(study).warnings, ["Some cells have no figure, since their runs failed."]);
  const answer = answerOf(study);
  assert.match(answer, /^min-area takes 1\.300.*mine is better on one \(1\.000, against 1\.600/);
  assert.match(answer, /In 1 of 2 settings none is marked.*Not ranked.*: mine\./);
});

test("a metric is ranked over the cases that have it, in either direction", async () => {
  const files = { "m.mjs": "export default (_, { makespan }) => ({ gain: -makespan });" };
  const study = await studyOf({ ...BY_HAND, metrics: [{ module: "./m.mjs" }] }, files);
  assert.match(answerOf(study, { value: "gain" }), /^min-time has the lowest gain: -4\.250.*at -4\.000\. /);
  assert.match(answerOf(study, { value: "gain", better: "higher" }), /^min-area has the highest gain: -4\.000/);
  const runs = study.runs.map((run) => (run.workload === "one" ? { ...run, metrics: [null] } : run));
  const partial = findingsOf({ ...study, runs }, { value: "gain" });
  assert.match(overview(partial)[0], /^min-time has the lowest gain: -6\.000/);
  assert.match(overview(partial).at(-1), "This leaves out 1 case in which no policy has a value.");
  assert.match(significanceTable(partial).notes.join(), "Left out: 1 case in which no policy has a value");
});

test("the answer says so if its mean is not that of the table's rows", async () => {
  const study = await studyOf({ ...BY_HAND, replicates: 3, workloads: [...BY_HAND.workloads, layered(4)] });
  assert.match(answerOf(study), "The settings have 1 to 3 cases, and those with more weigh more.");
});

test("a difference is written like its means, unless it would read as 0", async () => {
  const differenceAt = async (time) => {
    const files = { "f.json": { processors: 2, tasks: [{ id: "a", times: [time, 1] }] } };
    const study = await studyOf({ ...BY_HAND, workloads: [{ file: "f.json" }] }, files);
    return significanceTable(findingsOf(study)).rows[1][3].text;
  };
  assert.equal([await differenceAt(1.0034), await differenceAt(1.0002)], ["+0.003", "+2.000e-4"]);
});

test("places hold for the wanted rows and no others, and are as wide as they can be", async () => {
  const workloads = [layered([3, 4], [0.2, 0.5, 0.9])];
  const study = await studyOf({ ...BY_HAND, replicates: 1, processors: [2, 4], workloads });
  const { bySetting } = findingsOf(study);
  const placesWhere = (holds) => {
    const wanted = bySetting.contests.filter(({ settings }) => holds(Object.fromEntries(settings)));
    const places = placesOf(bySetting, wanted, Infinity);
    assert.equal(new Set(places.flatMap(({ contests }) => contests)), new Set(wanted));
    return places.map(({ text }) => text);
  };
  assert.equal(
    placesWhere((row) => row["law.d"] === "0.9" || (row["law.d"] === "0.2" && row.processors === "4")),
    ["at d = 0.9", "at d = 0.2, m = 4"],
  );
});

test("among hundreds of rows, the answer stays short and counts the table's bold cells", async () => {
  const exponents = Array.from({ length: 25 }, (_, index) => (index + 1) / 25);
  const policies = ["min-area", "min-time", "greedy"];
  const workloads = [layered([3, 6], exponents)];
  const study = await studyOf({ replicates: 3, processors: [2, 3, 4, 8], policies, workloads });
  const findings = findingsOf(study);
  const { header, rows } = studyTable(study);
  const bold = rows.filter((row) => row[header.indexOf(findings.leader.policy)].isBest).length;
  const answer = overview(findings).join(" ");
  assert.match(answer, `in ${bold} of 200 settings`);
  assert.ok(answer.length < 1200, answer);
});

test.run();
