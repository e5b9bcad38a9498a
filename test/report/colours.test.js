import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { colourDistance } from "#dist/report/figures/colour";
import { studyChart } from "#dist/report/figures/study-chart";
import { colourOf, stylesOf } from "#dist/report/figures/style";
import { readStudy } from "#dist/store/stored-study";
import { allotOk, scratch } from "../support/helpers.js";

/** CIE L*a*b*, which the product does not use. */
function lab(colour) {
  const [r, g, b] = Array.from(Buffer.from(colour.slice(1), "hex"), (channel) => {
    const share = channel / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  const [x, y, z] = [
    (0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.9505,
    0.2126 * r + 0.7152 * g + 0.0722 * b,
    (0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.089,
  ].map((share) => (share > 0.008856 ? Math.cbrt(share) : 7.787 * share + 16 / 116));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}
const deltaE = (a, b) => Math.hypot(...lab(a).map((value, index) => value - lab(b)[index]));
const closest = (colours, distance = deltaE) =>
  Math.min(...colours.flatMap((colour, index) => colours.slice(0, index).map((other) => distance(colour, other))));
const coloursOf = (names) => stylesOf(names).map(({ colour }) => colour);

test("the tutorial's policy leaves the blue to jansen-zhang", () => {
  const names = ["half", "jansen-zhang", "adaptive"];
  assert.ok(closest(names.map(colourOf)) < 25);
  assert.ok(closest(coloursOf(names)) > 40);
  assert.equal(coloursOf(names).slice(1), names.slice(1).map(colourOf));
});

test("colours that differ only for most readers count as close", () => {
  // Without the cones for green, this green and this grey are nearly one.
  assert.ok(deltaE(colourOf("greedy"), colourOf("min-area")) > 40);
  assert.is(coloursOf(["min-area", "greedy"])[1], colourOf("greedy"));
  assert.is.not(coloursOf(["min-area", "greedy"])[0], colourOf("min-area"));
});

test("the seven colours of Okabe and Ito stay as they are", () => {
  const names = ["cpa", "stretch", "adaptive", "refined", "greedy", "lepere", "jansen-zhang"];
  assert.equal(coloursOf(names), names.map(colourOf));
});

test("up to twelve policies differ in colour, whatever their names and their order", () => {
  const name = fc.oneof(fc.constantFrom(...Object.keys(POLICY_TYPES)), fc.string({ minLength: 1 }));
  const property = fc.property(fc.uniqueArray(name, { minLength: 2, maxLength: 12, size: "max" }), (names) => {
    const colours = coloursOf(names);
    assert.ok(closest(colours) > 15, colours.join());
    assert.ok(closest(colours, colourDistance) > 0.11, colours.join());
    assert.equal(coloursOf(names.toReversed()), colours.toReversed());
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

let study;
test.before(() => {
  const rho = Array.from({ length: 21 }, (_, index) => index / 20);
  const policies = [{ type: "greedy", name: "half" }, { type: "jansen-zhang", rho }, "min-area", "greedy"];
  const workloads = [{ graph: { type: "chain", tasks: 2 } }];
  const dir = scratch({ "s.json": { replicates: 1, processors: [2, 4], policies, workloads } });
  allotOk(dir, "run", "s.json", "--out", "out");
  study = readStudy(join(dir, "out"));
});
const drawn = (options) =>
  Object.fromEntries(studyChart(study, options).series.map(({ name, style }) => [name, style.colour]));

test("a policy has one colour in the figures of a study, and a sweep has that of its policy", () => {
  const [bySize, byRho] = [drawn({}), drawn({ x: "rho" })];
  for (const name of ["half", "min-area", "greedy"]) {
    assert.is(byRho[name], bySize[name], name);
    assert.is(drawn({ kind: "box", policies: [name] })[name], bySize[name], name);
  }
  assert.is(byRho["jansen-zhang"], colourOf("jansen-zhang"));
  assert.is(new Set(Object.values(bySize)).size, 24);
});

test("two policies that are close in a crowded study differ when they are drawn alone", () => {
  const colours = Object.values(drawn({}));
  const least = closest(colours, colourDistance);
  assert.ok(least < 0.12);
  const isClosest = (colour) => colours.some((other) => colourDistance(colour, other) === least);
  const policies = study.policies.filter((_, index) => isClosest(colours[index])).slice(0, 3);
  assert.ok(closest(Object.values(drawn({ policies })), colourDistance) >= 0.14);
});

test("a colour that the user gives is kept, and its usual owner makes way", () => {
  const colours = drawn({ x: "rho", colour: ["greedy=#0072b2"] });
  assert.is(colours.greedy, "#0072b2");
  assert.ok(closest(Object.values(colours)) > 20);
});

test.run();
