import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkedBody, decodeHead, decodeRecords, encodeLine } from "#dist/store/journal-line";

const PLAN = { signatures: ["aa", "bb", "cc"] };
const UNIT = { setting: { signature: "ss" }, processors: 8, replicate: 2 };
const FACTS = { tasks: 3, edges: 2, bound: 10, simpleBound: 9, gap: 0, hash: "h1" };
const TIMES = { seconds: 0.25, lpSeconds: 0.125 };
const DONE = { status: "ok", makespan: 15, ratio: 1.5, guarantee: 4, work: 60, utilization: 0.5, note: "", ...TIMES };
const NO_FIGURES = { makespan: null, ratio: null, guarantee: null, work: null, utilization: null };
const FAILED = { status: "failed", ...NO_FIGURES, note: "it threw [x]", ...TIMES };

const bodyOf = (record) => checkedBody(Buffer.from(encodeLine(PLAN, UNIT, record).trimEnd()));
const given = (value) => JSON.parse(JSON.stringify(value));

test("a line holds tuples in the stored order, and is read back into the same fields", () => {
  const runs = [{ ...DONE, more: { resizes: 1 } }, undefined, FAILED];
  const body = bodyOf({ facts: FACTS, runs });
  assert.is(
    body.toString(),
    'ss 8 2 aa,!cc [[3,2,10,9,0,"h1"],["ok",15,1.5,4,60,0.5,"",0.25,0.125,{"resizes":1}],' +
      '["failed",null,null,null,null,null,"it threw [x]",0.25,0.125]]',
  );
  assert.equal(given(decodeRecords(body.toString())), { facts: FACTS, runs: runs.filter(Boolean) });
  assert.equal(decodeHead(body).policies, [
    { signature: "aa", hasFailed: false },
    { signature: "cc", hasFailed: true },
  ]);
});

test("an origin keeps its place without a tight bound", () => {
  const body = bodyOf({ facts: { ...FACTS, origin: 7 }, runs: [DONE] }).toString();
  assert.match(body, '[[3,2,10,9,0,"h1",null,7],');
  assert.equal(decodeRecords(body).facts, { ...FACTS, tightBound: null, origin: 7 });
});

test.run();
