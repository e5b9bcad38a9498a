// A scenario's figures and tables. Each is a command line of plot or table, written as keys.
import { existsSync, readFileSync } from "node:fs";
import { extname, join, relative, resolve } from "node:path";
import { Command, CommanderError } from "commander";
import { InputError, within, withinAsync } from "../base/errors.js";
import { asChoice, asList, asObject, asText, fail, isObject } from "../base/fields.js";
import { sha256 } from "../base/hash.js";
import { writeAtomically } from "../system/atomic.js";
import { hashFile, onFile } from "../system/files.js";
import { hashBuild } from "../scenario/code.js";
import type { Study } from "../scenario/prepare.js";
import { RUNS, TIMINGS } from "../store/layout.js";
import { formatOfOutput, writeOutput } from "./outputs.js";
import { tell, warn } from "./terminal.js";

/** Beside the scenario: for each output, what it was made from and the hash of what was written. */
const LEDGER = ".allot-outputs.json";
const ENDINGS = { plot: ["pdf", "svg", "png", "tex"], table: ["txt", "csv", "md", "tex"] };

interface Output {
  readonly place: string;
  readonly path: string;
  readonly words: readonly string[];
  render(dir: string): Promise<string | Uint8Array> | string;
}

/** Before the study runs, so that a slip costs no time. Returns what makes them. */
export async function planOutputs({ outputs, label, baseDir }: Study): Promise<(dir: string) => Promise<void>> {
  const planned: Output[] = [];
  for (const [index, json] of within(label, () => asList(outputs, "outputs")).entries()) {
    const place = `${label}: outputs[${index}]`;
    const output = await withinAsync(place, () => parseOutput(json, place, baseDir));
    if (planned.some(({ path }) => path === output.path)) fail(place, "an earlier output has the same file");
    planned.push(output);
  }
  return (dir) => makeOutputs(planned, dir, baseDir);
}

async function parseOutput(json: unknown, place: string, baseDir: string): Promise<Output> {
  const { out, type, ...fields } = asObject(json, "");
  const path = resolve(baseDir, asText(out, "out"));
  const kind = asChoice(type ?? (/\.(txt|csv|md)$/i.test(path) ? "table" : "plot"), "type", "type", ["plot", "table"]);
  formatOfOutput(path, "out", ENDINGS[kind]);
  const module = kind === "plot" ? await import("./commands/plot.js") : await import("./commands/table.js");
  const command = new Command().exitOverride().configureOutput({ writeErr() {} });
  module.define(command);
  const flags = command.options.map(({ long }) => long!.slice(2));
  const words = Object.entries(fields).flatMap(([key, value]) => {
    const flag = asChoice(
      key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
      "",
      "key",
      flags,
    );
    if (typeof value === "boolean") return value ? [`--${flag}`] : [];
    const parts = isObject(value)
      ? Object.entries(value).flatMap(([name, own]) => [own].flat().map((each) => `${name}=${each}`))
      : [value].flat();
    return (/^(rows|columns|show|y-range)$/.test(flag) ? [parts.join()] : parts).map((part) => `--${flag}=${part}`);
  });
  try {
    command.action(() => {}).parse([...words, `--out=${path}`, "."], { from: "user" });
  } catch (error) {
    throw error instanceof CommanderError ? new InputError(error.message.replace(/^error: /, "")) : error;
  }
  return { place, path, words, render: (dir) => module.render(dir, command.opts() as never) };
}

async function makeOutputs(outputs: readonly Output[], dir: string, baseDir: string): Promise<void> {
  const ledgerPath = join(baseDir, LEDGER);
  const ledger = readLedger(ledgerPath);
  const [build, rows, timings] = [
    hashBuild(),
    ...[RUNS, TIMINGS].map((name) => existsSync(join(dir, name)) && hashFile(join(dir, name))),
  ];
  const keyOf = (path: string): string => relative(baseDir, path).replaceAll("\\", "/");
  const hashAt = (path: string): string | undefined =>
    existsSync(path) ? sha256(onFile(path, () => readFileSync(path))) : undefined;
  for (const { place, path, words, render } of outputs) {
    const from = sha256(JSON.stringify([build, rows, words, /seconds|tradeoff/.test(words.join()) && timings]));
    let content: string | Uint8Array | undefined;
    // What is not as we wrote it is the user's, and ours goes beside it.
    for (
      let [target, number] = [path, 2];
      ;
      target = `${path.slice(0, -extname(path).length)}-${number++}${extname(path)}`
    ) {
      const [known, found] = [ledger[keyOf(target)], hashAt(target)];
      if (found && known?.from === from) break;
      content ??= await withinAsync(place, async () => render(dir));
      const hash = sha256(content);
      if (found && found !== known?.hash && found !== hash) continue;
      if (found !== hash) writeOutput(target, content);
      if (target !== path) warn(`${path} is not as Allot wrote it, so it stays, and the new one is ${target}`);
      else if (found !== hash) tell(`wrote ${relative(".", path)}`);
      ledger[keyOf(target)] = { from, hash };
      writeAtomically(ledgerPath, `${JSON.stringify(ledger, null, 2)}\n`);
      break;
    }
  }
}

/** Without it nothing is replaced, so one that cannot be read is as good as none. */
function readLedger(path: string): Record<string, { from: string; hash: string } | undefined> {
  try {
    return { ...JSON.parse(readFileSync(path, "utf8")) };
  } catch {
    return {};
  }
}
