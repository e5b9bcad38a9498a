// How far `refined` is above the best known makespans of PSPLIB. ALLOT_PSPLIB names a folder with a best.csv, whose
// columns `file` and `best` give each instance's path and makespan. The files of one subfolder are one set.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readInstance, simulate } from "allot-sim";
import { groupBy, largest, sum } from "#dist/base/arrays";
import { printTable } from "./common.js";

const mean = (values) => sum(values) / values.length;

function knownMakespans(folder) {
  const lines = readFileSync(join(folder, "best.csv"), "utf8").trim().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) => line.split(","));
  return rows.map((row) => ({ file: row[header.indexOf("file")], best: Number(row[header.indexOf("best")]) }));
}

async function measure(folder, { file, best }) {
  const instance = readInstance(join(folder, file));
  const before = process.cpuUsage();
  const { makespan } = await simulate(instance, "refined");
  const { user, system } = process.cpuUsage(before);
  return { excess: 100 * (makespan / best - 1), seconds: (user + system) / 1e6 };
}

export default async function psplib() {
  const folder = process.env.ALLOT_PSPLIB;
  if (!folder) return console.log("Skipped: set ALLOT_PSPLIB to a folder of PSPLIB files with a best.csv.");
  const rows = [];
  for (const [set, files] of groupBy(knownMakespans(folder), ({ file }) => dirname(file))) {
    const runs = [];
    for (const known of files) runs.push(await measure(folder, known));
    const excesses = runs.map(({ excess }) => excess);
    const seconds = runs.map((run) => run.seconds);
    const reached = excesses.filter((excess) => excess <= 0).length;
    rows.push([set, runs.length, mean(excesses), largest(excesses), reached, mean(seconds), largest(seconds)]);
  }
  printTable(["set", "files", "mean excess, %", "most, %", "best reached", "mean CPU s", "most CPU s"], rows);
}
