import { createRequire } from "node:module";
import type * as Yaml from "js-yaml";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";

/** Scalars stay text, so that an id such as 007 or `no` is what it says. Tags of other languages are read past. */
export function parseYaml(text: string): unknown {
  checkLimit("characters of YAML", text.length, "save it as JSON");
  const yaml = createRequire(import.meta.url)("js-yaml") as typeof Yaml & { types: Record<string, Yaml.Type> };
  const anyTag = (["scalar", "sequence", "mapping"] as const).map((kind) => new yaml.Type("", { kind, multi: true }));
  const schema = yaml.FAILSAFE_SCHEMA.extend({ implicit: [yaml.types.null, yaml.types.merge], explicit: anyTag });
  let depth = 0;
  const listener = (event: string): void => checkLimit("levels of nesting", (depth += event === "open" ? 1 : -1) / 2);
  try {
    const documents = yaml.loadAll(text, undefined, { schema, listener }).filter((document) => document !== null);
    return documents.length > 1 ? fail("", `it holds ${documents.length} YAML documents; keep one`) : documents[0];
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    return fail(
      error.mark ? `line ${error.mark.line + 1}, column ${error.mark.column + 1}` : "",
      `broken YAML: ${error.reason}`,
    );
  }
}
