// The JSON Schemas against the parser, in both directions.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv";
import { createInstance, InputError } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NUMERIC_LAWS } from "#dist/model/json/law";
import { POLICY_TYPES } from "#dist/policies/registry";
import { plotOutput } from "#dist/report/outputs/plot";
import { tableOutput } from "#dist/report/outputs/table";
import { parseScenario } from "#dist/scenario/scenario";
import { sweepWorkload } from "#dist/scenario/workload-spec";
import { GENERATORS } from "#dist/workloads/graphs";
import { SCHEMA_NAMES, schemaText } from "../../scripts/schemas.js";
import { read, ROOT } from "../support/helpers.js";

const require = createRequire(import.meta.url);
const ajv = new Ajv({ allowUnionTypes: true, inlineRefs: false, code: { optimize: false } });

function kindOf(name, parse) {
  const schema = require(`allot-sim/schemas/${name}.json`);
  return { schema, parse, isValid: ajv.compile(schema) };
}

const INSTANCE = kindOf("instance", (json) => createInstance(json, { processors: 64, onWarning() {} }));
const SCENARIO = kindOf("scenario", (json) => {
  for (const workload of parseScenario(json).workloads) sweepWorkload(workload, "workload");
  for (const output of json.outputs ?? []) {
    const isTable = output.type === "table" || /\.(txt|csv|md)$/.test(output.out);
    (isTable ? tableOutput : plotOutput)(output, String(output.out));
  }
});

/** Why the parser refuses it, or undefined. */
function refusal({ parse }, json) {
  try {
    parse(json);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
}

const graph = { type: "chain", tasks: 2 };
const scenario = (fields) => ({ processors: 4, workloads: [{ graph }], ...fields });
const workload = (fields) => scenario({ workloads: [{ graph, ...fields }] });
const file = (fields) => scenario({ workloads: [{ file: "a.dot", ...fields }] });
const policy = (entry) => scenario({ policies: [entry] });
const figure = (fields) => scenario({ outputs: [{ out: "a.pdf", ...fields }] });
const tabled = (fields) => scenario({ outputs: [{ out: "a.txt", ...fields }] });
const instance = (fields) => ({ tasks: [{ id: "a", time: 1 }], ...fields });
const task = (fields) => instance({ tasks: [{ id: "a", time: 1, ...fields }] });

/** The alternatives of a part of a schema. */
function alternatives(schema, node) {
  if (node.$ref) return alternatives(schema, schema.definitions[decodeURIComponent(node.$ref.split("/").at(-1))]);
  return node.anyOf?.flatMap((each) => alternatives(schema, each)) ?? [node];
}

const wordsIn = (schema, node) => alternatives(schema, node).flatMap((each) => each.enum ?? each.const ?? []);

/** What the schema offers at the place of the "?" in `json`, which is a key or a value. */
function offered(schema, node, json) {
  if (json === "?") return wordsIn(schema, node);
  const all = alternatives(schema, node);
  if (Array.isArray(json)) return all.flatMap(({ items }) => (items ? offered(schema, items, json[0]) : []));
  const objects = all.filter(({ type }) => type === "object");
  const isOfType = ({ properties }) => properties?.type && wordsIn(schema, properties.type).includes(json.type);
  const shapes = objects.some(isOfType) ? objects.filter(isOfType) : objects;
  if ("?" in json) return shapes.flatMap(({ properties = {} }) => Object.keys(properties));
  const key = Object.keys(json).find((each) => JSON.stringify(json[each]).includes('"?"'));
  const inner = shapes.map(({ properties, additionalProperties }) => properties?.[key] ?? additionalProperties);
  return inner.filter(Boolean).flatMap((each) => offered(schema, each, json[key]));
}

/** The parser lists what it knows whenever it meets a name that it does not. */
function knownAt(kind, json) {
  const message = refusal(kind, json);
  assert.match(message, /Known: /, JSON.stringify(json));
  return message.split("Known: ")[1].split(", ");
}

const asSet = (names) => [...new Set(names)].sort();

function assertSameNames(kind, json, known = knownAt(kind, json)) {
  assert.equal(asSet(offered(kind.schema, kind.schema, json)), asSet(known), JSON.stringify(json));
}

const ODD = { "?": 1 };

test("the schemas are those of today's types; if not, run: npm run schemas", () => {
  for (const name of SCHEMA_NAMES) assert.ok(read(ROOT, `schemas/${name}.json`) === schemaText(name), name);
});

test("an instance has the same keys and names for both", () => {
  const laws = knownAt(INSTANCE, task({ law: { type: "?" } })).map((type) => task({ law: { type, ...ODD } }));
  const keys = [
    instance(ODD),
    task(ODD),
    task({ sizes: ODD }),
    task({ memory: ODD }),
    task({ resources: { gpu: ODD } }),
  ];
  const names = [instance({ between: "?" }), task({ sizes: { only: "?" } }), task({ law: { type: "?" } })];
  for (const json of [...keys, ...names, ...laws]) assertSameNames(INSTANCE, json);
});

test("a scenario has the same keys and names for both", () => {
  const laws = knownAt(SCENARIO, workload({ law: { type: "?" } })).map((type) => workload({ law: { type, ...ODD } }));
  const graphs = Object.keys(GENERATORS).map((type) => workload({ graph: { type, ...ODD } }));
  const policies = Object.keys(POLICY_TYPES).map((type) => policy({ type, ...ODD }));
  const keys = [
    scenario(ODD),
    workload(ODD),
    workload({ time: ODD }),
    file({ kinds: { gemm: ODD } }),
    scenario({ metrics: [ODD] }),
  ];
  const names = [
    ...[scenario({ solver: "?" }), scenario({ knowledge: "?" }), policy("?"), policy({ type: "?" })],
    ...[workload({ graph: { type: "?" } }), workload({ law: { type: "?" } }), workload({ sizes: { only: "?" } })],
    ...[file({ format: "?" }), file({ between: "?" }), file({ override: "?" })],
    ...["kind", "statistic", "better"].map((key) => figure({ [key]: "?" })),
    ...[figure({ type: "plot", show: "?" }), tabled({ format: "?" })],
  ];
  for (const json of [...keys, ...names, ...laws, ...graphs, ...policies]) assertSameNames(SCENARIO, json);

  // In these places a draw may stand too.
  const draws = knownAt(SCENARIO, workload({ time: ODD }));
  for (const json of [workload({ sizes: ODD }), workload({ memory: ODD }), workload({ resources: { gpu: ODD } })]) {
    assertSameNames(SCENARIO, json, [...knownAt(SCENARIO, json), ...draws]);
  }
  const bothSpellings = (key) => [key, key.replace(/-(.)/g, (_, letter) => letter.toUpperCase())];
  for (const json of [figure({ type: "plot", ...ODD }), tabled({ type: "table", ...ODD })]) {
    assertSameNames(SCENARIO, json, knownAt(SCENARIO, json).flatMap(bothSpellings));
  }
  const { ModulePolicy, CommandPolicy } = SCENARIO.schema.definitions;
  const own = Object.keys({ ...ModulePolicy.properties, ...CommandPolicy.properties });
  assert.equal(asSet(["type", ...own]), asSet(knownAt(SCENARIO, policy({ module: "a.mjs", ...ODD }))));
});

test("each policy's options have the registry's choices", () => {
  for (const [type, { options }] of Object.entries(POLICY_TYPES)) {
    for (const [key, { choices = [] }] of Object.entries(options)) {
      assertSameNames(SCENARIO, policy({ type, [key]: "?" }), choices);
      assertSameNames(SCENARIO, policy({ type, sweep: { [key]: ["?"] } }), choices);
    }
  }
});

test("the schema takes the ends of each parameter's range, and no fraction for a whole number", () => {
  function check(ranges, place) {
    const least = Object.fromEntries(Object.entries(ranges).map(([key, { min }]) => [key, min]));
    for (const [key, { min, max = min + 1e6, integer }] of Object.entries(ranges)) {
      const takes = (value) => SCENARIO.isValid(place({ ...least, [key]: value }));
      assert.equal(
        [takes(min), takes(max), takes((min + max) / 2 + 1e-3), takes(-1)],
        [true, true, !integer, false],
        key,
      );
    }
  }
  for (const [type, { parameters }] of Object.entries(GENERATORS)) {
    check(parameters, (values) => workload({ graph: { type, ...values } }));
  }
  for (const [type, { ranges }] of Object.entries(NUMERIC_LAWS)) {
    check(ranges, (values) => workload({ law: { type, ...values } }));
  }
  for (const [type, { options }] of Object.entries(POLICY_TYPES)) {
    const numeric = Object.entries(options).filter(([, spec]) => "min" in spec);
    check(Object.fromEntries(numeric), (values) => policy({ type, ...values }));
  }
});

test("every key has a description for an editor to show", () => {
  const bare = [];
  function walk(node) {
    if (typeof node !== "object") return;
    for (const [key, { description }] of Object.entries(node.properties ?? {})) if (!description) bare.push(key);
    Object.values(node).forEach(walk);
  }
  [INSTANCE.schema, SCENARIO.schema].forEach(walk);
  assert.equal(bare, []);
});

/** The project's scenarios and instances that the parser takes: files, and the blocks of the manual. */
function samples() {
  const found = [];
  for (const folder of ["scenarios", "examples", "docs", "test/fixtures"]) {
    for (const name of readdirSync(join(ROOT, folder), { recursive: true })) {
      if (!/\.(json|md)$/.test(name)) continue;
      const text = read(ROOT, folder, name);
      const blocks = name.endsWith(".md")
        ? Array.from(text.matchAll(/^```json file=.*\.json\n([^]*?)^```/gm), ([, body]) => body)
        : [text];
      for (const json of blocks.map((block) => JSON.parse(block))) {
        const kind = json.workloads ? SCENARIO : INSTANCE;
        if (refusal(kind, json) === undefined) found.push({ place: join(folder, name), kind, json });
      }
    }
  }
  return found;
}

const SAMPLES = samples();

test("all the project's scenarios and instances are valid", () => {
  for (const kind of [INSTANCE, SCENARIO]) assert.ok(SAMPLES.filter((sample) => sample.kind === kind).length > 40);
  for (const { place, kind, json } of SAMPLES) {
    assert.ok(kind.isValid(json), `${place}: ${ajv.errorsText(kind.isValid.errors)}`);
  }
});

/** Copies with one slip each: a letter too many in a key or in a text, or a number in quotes. */
function* slipsIn(json) {
  if (typeof json === "string") yield `${json}q`;
  if (typeof json === "number") yield String(json);
  if (typeof json !== "object" || json === null) return;
  if (Array.isArray(json)) {
    for (const [index, entry] of json.slice(0, 3).entries()) {
      for (const slip of slipsIn(entry)) yield json.with(index, slip);
    }
    return;
  }
  for (const [key, value] of Object.entries(json)) {
    yield Object.fromEntries(Object.entries(json).map(([name, own]) => [name === key ? `${key}q` : name, own]));
    for (const slip of slipsIn(value)) yield { ...json, [key]: slip };
  }
}

test("both refuse a misspelt key or name, and the schema takes whatever the parser takes", () => {
  // A schema cannot know the ids of tasks, the kinds of a graph, or the names in a formula.
  const isBeyondSchemas = /unknown task|kinds: unknown key|expression|unknown role|\.data\b/;
  const isSlip = /unknown |expected (a whole number|a finite number|a time)/;
  let refused = 0;
  for (const { place, kind, json } of SAMPLES.filter((sample) => /^(docs|examples)/.test(sample.place))) {
    for (const slip of slipsIn(json)) {
      const message = refusal(kind, slip);
      const isValid = kind.isValid(slip);
      // The parser reads an output's keys as it reads flags, and so takes a number in quotes.
      if (message === undefined) {
        assert.ok(isValid || slip.outputs !== json.outputs, `${place}: ${JSON.stringify(slip)}`);
      } else if (
        isSlip.test(message) &&
        !isBeyondSchemas.test(message) &&
        !/resources|around|times/.test(message.split(": ")[0])
      ) {
        assert.not(isValid, `${place}: ${message}`);
        refused++;
      }
    }
  }
  assert.ok(refused > 300, String(refused));
});

test.run();
