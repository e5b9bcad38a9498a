import { createHash } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cos } from "#dist/base/math/cos";
import { exp, expm1, log, log1p } from "#dist/base/math/exp-log";
import { cbrt, pow } from "#dist/base/math/pow";
import { randomStream } from "#dist/base/random";
import { compileFormula } from "#dist/model/speedup/formula";
import { close } from "../support/helpers.js";

function sample(functions) {
  const random = randomStream("math");
  return Float64Array.from({ length: 100_000 }, (_, index) => {
    const [a, b] = [random(), random()];
    return [
      () => functions.exp(60 * (a - 0.5) * b),
      () => functions.log(a / b),
      () => functions.pow(1 + Math.floor(4000 * a), -b),
      () => functions.pow(a / b, 7 * random()),
      () => functions.cos(2 * Math.PI * a),
    ][index % 5]();
  });
}

test("exp, log, pow and cos have the bits of Node 20's, on any Node", () => {
  const ours = sample({ exp, log, pow, cos });
  sample(Math).forEach((value, index) => close(ours[index], value, 1e-15));
  // The digest of Math's own values on Node 20.
  assert.is(createHash("sha256").update(ours).digest("hex").slice(0, 16), "1d206596e04094c6");
});

test("small, large and special arguments agree with the host", () => {
  const values = [0, 1, -1, 2, -3, 0.5, 1e-300, 5e-324, 1e-9, -1e-9, 0.3, 700, 800, -800, 1e300, Infinity, NaN];
  const same = (ours, host, what) =>
    Number.isFinite(host) ? close(ours, host, 1e-14, what) : assert.ok(Object.is(ours, host), what);
  for (const x of values) {
    for (const [name, own] of Object.entries({ exp, log, expm1, log1p, cbrt })) {
      same(own(x), Math[name](x), `${name}(${x})`);
    }
    for (const y of values.filter(Number.isFinite)) same(pow(x, y), x ** y, `${x}^${y}`);
  }
});

test("formulas are exact where a floor would notice", () => {
  const at = (expression, l) => compileFormula(expression)([l]);
  assert.equal(
    [at("log2(l)", 8), at("log10(l)", 1000), at("log(l, 5)", 125), at("cbrt(l)", 27), at("l mod 4", 7)],
    [3, 3, 3, 3, 3],
  );
});

test.run();
