// Advice in the words of Snakemake and Nextflow.
import { existsSync, readFileSync } from "node:fs";
import { listed, within } from "../base/errors.js";
import { fail, isObject } from "../base/fields.js";
import { onFile } from "../system/files.js";
import { shellCommand } from "../formats/text/shell.js";
import { parseYaml } from "../formats/text/yaml.js";
import type { Advice } from "./answer.js";

/** Of a rule with an unknown curve, the threads stay as they are. */
function snakemakeSettings({ processors, memory, rules }: Advice): [string, number | string[]][] {
  const reserved = rules.filter((rule) => rule.memory).map(({ name, memory }) => `${name}:mem_mb=${memory}`);
  return [
    ["cores", processors],
    ["set-threads", rules.filter(({ curve }) => curve !== "unknown").map(({ name, threads }) => `${name}=${threads}`)],
    ...(memory && reserved.length > 0
      ? ([
          ["resources", [`mem_mb=${Math.floor(memory)}`]],
          ["set-resources", reserved],
        ] as [string, string[]][])
      : []),
  ];
}

/** Nextflow takes a selector as a regular expression. */
function selector(name: string): string {
  const pattern = name.replace(/^!|[\\^$.*+?()[\]{}|]/g, "\\$&");
  return `withName: '${pattern.replace(/[\\']/g, "\\$&").replace(/\n/g, "\\n").replace(/\r/g, "\\r")}'`;
}

function nextflowLines({ processors, memory, rules }: Advice): string[] {
  const own = rules.flatMap(({ name, curve, threads, memory: need }) => {
    const settings = [
      ...(curve === "unknown" ? [] : [`cpus = ${threads}`]),
      ...(need ? [`memory = '${need} MB'`] : []),
    ];
    return settings.length > 0 ? [`  ${selector(name)} { ${settings.join("; ")} }`] : [];
  });
  return [
    `executor.cpus = ${processors}`,
    ...(memory ? [`executor.memory = '${Math.floor(memory)} MB'`] : []),
    "process {",
    ...own,
    "}",
  ];
}

/** Snakemake's command, or the configuration for Nextflow. */
export function settingsText(advice: Advice): string {
  if (advice.for === "nextflow") return nextflowLines(advice).join("\n");
  return shellCommand([
    "snakemake",
    ...snakemakeSettings(advice).flatMap(([key, value]) => [`--${key}`, ...[value].flat()]),
  ]);
}

export function measuringText({ for: engine, processors, next }: Advice): string {
  const { rule, threads } = next!;
  return engine === "nextflow"
    ? `run with -with-trace and process { ${selector(rule)} { cpus = ${threads} } }`
    : shellCommand([
        "snakemake",
        "--cores",
        processors,
        "--forcerun",
        rule,
        "--until",
        rule,
        "--set-threads",
        `${rule}=${threads}`,
      ]);
}

const MARKS = ["Begin of allot advise, which replaces these lines", "End of allot advise"];

/** The new content of a file of settings. All that the user has put there stays, byte for byte. */
export function withSettings(path: string, advice: Advice): Buffer {
  const old = existsSync(path) ? onFile(path, () => readFileSync(path, "latin1")) : "";
  if (old.includes("\0")) fail(path, "it is not saved as UTF-8, so nothing can be added to it");
  const [begin, end] = MARKS.map((mark) => `${advice.for === "nextflow" ? "//" : "#"} ${mark}`);
  const [from, to] = [old.indexOf(begin), old.indexOf(end)];
  if (from < 0 !== to < 0 || to < from) {
    fail(path, "it has only one of the two lines that mark earlier advice; remove that advice");
  }
  const newline = old.includes("\r\n") ? "\r\n" : "\n";
  const [before, after] =
    from < 0 ? [old.replace(/[^\n]$/, `$&${newline}`), newline] : [old.slice(0, from), old.slice(to + end.length)];
  const bytes = (text: string): Buffer => Buffer.from(text, "latin1");
  const join = (lines: string[]): Buffer =>
    Buffer.concat([bytes(before), Buffer.from([begin, ...lines, end].join(newline)), bytes(after)]);
  if (advice.for === "nextflow") return join(nextflowLines(advice));

  const keysOf = (content: Buffer): string[] => {
    const text = content.toString().replace(/^\ufeff/, "");
    const parsed = /^\s*[^#\s]/m.test(text) ? within(path, () => parseYaml(text)) : {};
    return Object.keys(isObject(parsed) ? parsed : fail(path, "expected a profile, with keys and values"));
  };
  const taken = keysOf(bytes(before + after));
  const settings = snakemakeSettings(advice).filter(([key]) => key !== "cores" || !taken.includes(key));
  const clashes = settings.map(([key]) => key).filter((key) => taken.includes(key));
  if (clashes.length > 0) {
    fail(path, `it sets ${listed(clashes)} itself, and is left as it is; remove that, or write to another file`);
  }
  const content = join(settings.map(([key, value]) => `${key}: ${JSON.stringify(value)}`));
  // In a file of another style, such as one in braces, the lines would not fit.
  if (!keysOf(content).includes("set-threads")) fail(path, "the advice cannot be added to it; write to another file");
  return content;
}
