// Writes the JSON Schemas of instances and scenarios, from the built declarations of their types.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createFormatter, createParser, DEFAULT_CONFIG, SchemaGenerator } from "ts-json-schema-generator";
import ts from "typescript";

const pathOf = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

const SOURCES = {
  instance: { title: "An Allot instance", type: "InstanceInput", file: "dist/library/types/instance.d.ts" },
  scenario: { title: "An Allot scenario", type: "Scenario", file: "dist/library/node/types/scenario.d.ts" },
};

const CONFIG = { ...DEFAULT_CONFIG, topRef: false };

/** The generator's own program would also load the types of Node and of browsers, which takes several seconds. */
const COMPILER = { module: ts.ModuleKind.NodeNext, lib: ["lib.es2022.d.ts"], types: [], strict: true };

/** The generator loses comments in a mapped type. So each policy's entry gets them from the type that it was mapped from. */
function describePolicies({ definitions }, generator) {
  const policies = generator.createSchema("PolicyOptions");
  const definitionAt = ({ $ref }) => policies.definitions[decodeURIComponent($ref.split("/").at(-1))];
  for (const { properties } of definitions.BuiltInPolicyEntry.anyOf) {
    const policy = policies.properties[properties.type.const];
    properties.type.description = policy.description;
    for (const [key, { description }] of Object.entries(definitionAt(policy).properties ?? {})) {
      properties[key].description = description;
      properties.sweep.properties[key].description = description;
    }
  }
}

export const SCHEMA_NAMES = Object.keys(SOURCES);

/** What schemas/NAME.json must hold. */
export function schemaText(name) {
  const { title, type, file } = SOURCES[name];
  const program = ts.createProgram([pathOf(file)], COMPILER);
  const generator = new SchemaGenerator(program, createParser(program, CONFIG), createFormatter(CONFIG), CONFIG);
  const { $schema, ...schema } = generator.createSchema(type);
  if (name === "scenario") describePolicies(schema, generator);
  return `${JSON.stringify({ $schema, title, ...schema }, null, 2)}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const name of SCHEMA_NAMES) writeFileSync(pathOf(`schemas/${name}.json`), schemaText(name));
}
