// What the path of a file of measurements says of them.
import { existsSync, statSync } from "node:fs";
import { basename, resolve, sep } from "node:path";
import { asObject, asProcessors, fail } from "../../base/fields.js";
import type { Wildcards } from "../../model/workflow.js";
import { matchFiles } from "../../system/glob.js";
import { parseAssignments } from "../text/shorthand.js";
import { labelOf, type Measurement } from "./measurement.js";

export interface MeasuredFile {
  readonly path: string;
  readonly kind?: string;
  readonly processors?: number;
  readonly wildcards: Wildcards;
  /** The folders and the parts of its name. */
  readonly hints: readonly string[];
}

export function isPattern(path: string): boolean {
  return /\{\w+\}/.test(path) && !existsSync(path);
}

/** The files of a path, a folder, a glob, or a pattern such as benchmarks/{rule}/{sample}.{threads}.tsv. */
export function measuredFiles(given: string): MeasuredFile[] {
  if (existsSync(given) ? !statSync(given).isDirectory() : !/[*?[{]/.test(given)) {
    return [{ path: given, wildcards: {}, hints: hintsOf(given.split(/[\\/]/).slice(-2)) }];
  }
  const pattern = given.replaceAll(sep, "/").replace(/^(\.\/)+/, "");
  const fixed = /^[^*?[{]*\//.exec(existsSync(given) ? `${pattern}/` : pattern)?.[0].replace(/\/+$/, "/") ?? "";
  const rest = existsSync(given) ? "**" : pattern.slice(fixed.length);
  const names: string[] = [];
  const shape = rest.split(/\{(\w+)\}/).map((part, index) => {
    if (index % 2 === 0) {
      return part
        .replace(/[.+^$()|\\[\]{}]/g, "\\$&")
        .replace(/\*\*\/?|\*|\?/g, (star) => (star === "*" ? "[^/]*" : star === "?" ? "." : ".*"));
    }
    if (names.includes(part)) return `\\${names.indexOf(part) + 1}`;
    names.push(part);
    return /^(threads|processors)$/.test(part) ? "(\\d+)" : /^(rule|kind)$/.test(part) ? "([^/]+?)" : "([^/]+)";
  });
  const matcher = new RegExp(names.length > 0 ? `^${shape.join("")}$` : "");
  const files = matchFiles(rest.replace(/(\{\w+\})+/g, "*"), fixed || ".").flatMap((file): MeasuredFile[] => {
    const found = matcher.exec(file);
    if (!found) return [];
    const {
      rule,
      kind = rule,
      threads,
      processors = threads,
      ...wildcards
    } = Object.fromEntries(names.map((name, i) => [name, found[i + 1]]));
    const hints = kind ? [] : hintsOf([basename(resolve(fixed)), ...file.split("/")].slice(file.includes("/") ? 1 : 0));
    return [
      {
        path: fixed + file,
        kind,
        processors: processors ? asProcessors(Number(processors), fixed + file) : undefined,
        wildcards,
        hints: names.length > 0 ? hints.filter((hint) => hint !== processors) : hints,
      },
    ];
  });
  return files.length > 0 ? files : fail(given, "no file matches");
}

function hintsOf(parts: readonly string[]): string[] {
  const stem = parts[parts.length - 1].replace(/(\.(benchmarks?|bench|txt|tsv|csv|jsonl?|gz))+$/i, "");
  return [...parts.slice(0, -1), ...stem.split(".")];
}

/** `8`, `align=8,call=4`, or both; or the same as a number or an object. */
export type MeasuredOn = number | string | Readonly<Record<string, number>>;

export function parseMeasuredOn(json: unknown, place: string): (kind: string | undefined) => number | undefined {
  const fields =
    typeof json === "string"
      ? parseAssignments(json, place, () => "")
      : typeof json === "number"
        ? { "": json }
        : asObject(json ?? {}, place);
  const counts = new Map(Object.entries(fields).map(([kind, count]) => [kind, asProcessors(count, place)]));
  return (kind = "") => counts.get(kind) ?? counts.get(kind.split(":").at(-1)!) ?? counts.get("");
}

/** Adds what the path says. The file's own word counts first. */
export function withPath(measurement: Measurement, file: MeasuredFile): Measurement {
  const processors = measurement.processors ?? file.processors;
  if (measurement.naming !== "unnamed") {
    return processors === measurement.processors ? measurement : { ...measurement, processors };
  }
  const { kind, hints, wildcards } = file;
  const key = kind ? labelOf(kind, wildcards) : hints.join("/");
  return { ...measurement, processors, kind, hints, wildcards, key, naming: kind ? "foreign" : "unnamed" };
}
