import { test } from "uvu";
import * as assert from "uvu/assert";
import { limits } from "#dist/theory/asymptotics";
import * as theory from "#dist/theory/guarantees";
import { paperTable } from "#dist/theory/paper-tables";
import { atMost, close, fixture, readCsv } from "../support/helpers.js";

test("Tables 2 to 4 agree with the paper in all 96 rows, apart from its misprints", () => {
  const differences = [];
  let rows = 0;
  for (const table of [2, 3, 4]) {
    const computed = paperTable(table, 33);
    readCsv(fixture(`reference/table-${table}.csv`)).forEach((printed, index) => {
      const { m, mu, rho, r } = computed[index];
      rows += Number(m === Number(printed.m));
      if (mu !== Number(printed.mu)) differences.push(`${table} m=${m} mu=${mu}`);
      if (printed.rho && Math.abs(rho - printed.rho) > 0.000501) differences.push(`${table} m=${m} rho=${rho}`);
      if (r.toFixed(4) === printed.r) return;
      assert.ok(r > printed.r && r - printed.r < 0.00015);
      differences.push(`${table} m=${m} r`);
    });
  }
  assert.is(rows, 96);
  assert.equal(differences, [
    "3 m=11 r",
    "3 m=18 r",
    "3 m=21 r",
    "3 m=26 mu=11",
    "3 m=28 r",
    "3 m=31 r",
    "3 m=33 r",
    "4 m=13 rho=0.3188",
  ]);
});

test("μ is the better of the floor and the ceiling of (24), and Corollary 4.1 holds", () => {
  for (let m = 5; m < 3000; m++) {
    const star = (113 * m - Math.sqrt(6469 * m * m - 6300 * m)) / 100;
    const ratios = [Math.floor(star), Math.ceil(star)].map((mu) => theory.jansenZhangRatio(m, { mu, rho: 0.26 }));
    close(theory.jansenZhangRatio(m, theory.jansenZhangParameters(m)), Math.min(...ratios));
    atMost(Math.min(...ratios), 3.291919);
  }
});

test("the tuned parameters are the best of the whole grid", () => {
  for (const m of [34, 57, 100]) {
    let best = Infinity;
    for (let mu = 1; mu <= (m + 1) / 2; mu++) {
      for (let step = 0; step <= 10_000; step++) {
        best = Math.min(best, theory.jansenZhangRatio(m, { mu, rho: step / 10_000 }));
      }
    }
    close(theory.jansenZhangRatio(m, theory.tunedParameters(m)), best);
  }
});

test("the limits are the paper's, and the tables tend to them", async () => {
  const found = await limits();
  assert.equal(
    Object.values(found).map((value) => value.toFixed(6)),
    ["3.291919", "0.261917", "3.291913", "5.236068"],
  );
  const m = 1_000_000;
  close(theory.lepereRatio(m, theory.lepereParameters(m)), found.lepere, 1e-5);
  close(theory.jansenZhangRatio(m, theory.jansenZhangParameters(m)), found.jansenZhang, 1e-5);
  close(theory.jansenZhang2006Ratio(m, theory.jansenZhang2006Parameters(m)), 4.7306, 2e-5);
});

test.run();
