// One factor at a time: of all the cells of a study, only those that leave one point along a single axis.
import { listed, quote } from "../base/errors.js";
import { asChoice, asObject, child, expected, fail, isObject } from "../base/fields.js";
import { isDraw } from "../workloads/distribution.js";
import { cellOf, type Parameters } from "../workloads/sweep.js";
import { machinePoint } from "./machine-axes.js";

/** A value for each of some axes, named and spelt as in runs.csv. */
export type Point = Readonly<Parameters>;

/** A table's columns may go by these, but a point's axes are spelt out. */
const SYMBOLS = new Map(Object.entries({ m: "processors", n: "tasks" }));

export const NEVER_NEAR = 'all its cells differ from "around" in more than one axis, so none would run';

export function parsePoint(json: unknown, place: string): Point {
  const point = new Map<string, number | string>();
  for (const [name, value] of Object.entries(asObject(json, place))) {
    const at = child(place, name);
    const [column, cell] = machinePoint(name, value, at) ?? [name, parseCell(name, value, at)];
    if (point.has(column)) fail(at, `the axis ${quote(column)} is named twice`);
    point.set(column, cell);
  }
  if (point.size === 0) fail(place, 'give a value for at least one axis, as in { "processors": 32 }');
  return Object.fromEntries(point);
}

function parseCell(name: string, value: unknown, place: string): number | string {
  if (name.startsWith("policy.")) {
    fail(place, "a policy's options are no axes of the design: every policy runs in every cell");
  }
  const hasParts = ["graph", "law", "kinds", "resources", "data"].includes(name);
  if (hasParts && isObject(value) && !isDraw(value)) {
    const example = child(name, Object.keys(value).at(-1) ?? "type");
    fail(place, `name each axis by its whole path, such as ${quote(example)}`);
  }
  return value === null ? expected(place, "one of the values of that axis", value) : cellOf(name, value);
}

/** An axis that the cell does not have is no difference. */
export function differingAxes(point: Point, values: Parameters): string[] {
  return Object.keys(point).filter((axis) => Object.hasOwn(values, axis) && values[axis] !== point[axis]);
}

/** Whether a cell with these values is run. */
export function isNear(point: Point | undefined, values: Parameters): boolean {
  return !point || differingAxes(point, values).length <= 1;
}

/** Refuses a point that is not on the study's axes. `axes` has the values of each. */
export function checkPoint(point: Point, axes: ReadonlyMap<string, ReadonlySet<number | string>>): void {
  for (const [axis, value] of Object.entries(point)) {
    const word = SYMBOLS.get(axis) ?? axis;
    const fullNames = [...axes.keys()].filter((name) => name === word || name.endsWith(`.${word}`));
    if (!axes.has(axis) && fullNames.length > 0) {
      fail("around", `name the axis ${quote(axis)} by its whole path: ${fullNames.map(quote).join(" or ")}`);
    }
    const values = axes.get(asChoice(axis, "around", "axis", [...axes.keys()]))!;
    if (values.has(value)) continue;
    const known = listed([...values].map(String));
    fail(
      child("around", axis),
      `${JSON.stringify(value)} is not among the values of that axis, ${known}; add it to them`,
    );
  }
}
