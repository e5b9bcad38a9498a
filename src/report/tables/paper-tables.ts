import { limits } from "../../theory/asymptotics.js";
import { paperTable, type PaperTable } from "../../theory/paper-tables.js";
import { stretchRatio } from "../../theory/stretch.js";
import type { Table } from "./table.js";

const CAPTIONS = {
  2: "Table 2: the guarantee r of jansen-zhang on m processors.",
  3: "Table 3: the guarantee r of lepere on m processors.",
  4: "Table 4: the guarantee r of jansen-zhang-tuned on m processors.",
};

const DIGITS = { m: 0, mu: 0, rho: 4, r: 4 };

export function paperStyleTable(table: PaperTable, maxM: number): Table {
  const keys = table === 3 ? (["m", "mu", "r"] as const) : (["m", "mu", "rho", "r"] as const);
  const rows = paperTable(table, maxM);
  return {
    header: keys.map((key) => (key === "mu" ? "μ" : key === "rho" ? "ρ" : key)),
    rows: rows.map((row) => keys.map((key) => row[key].toFixed(DIGITS[key]))),
    labelColumns: 0,
    notes: [CAPTIONS[table]],
    data: [keys, ...rows.map((row) => keys.map((key) => row[key]))],
  };
}

export async function limitsTable(): Promise<Table> {
  const { jansenZhang, bestRho, tuned, lepere } = await limits();
  const header = ["quantity", "value"];
  const rows: [string, number][] = [
    ["limit of Table 2 (Corollary 4.1)", jansenZhang],
    ["limit of Table 3 (3 + √5)", lepere],
    ["limit of Table 4 (Section 4.3)", tuned],
    ["best ρ in the limit: the root of (26)", bestRho],
  ];
  return {
    header,
    rows: rows.map(([name, value]) => [name, value.toFixed(6)]),
    labelColumns: 1,
    data: [header, ...rows],
  };
}

export function stretchTable(maxM: number): Table {
  const header = ["m", "convex", "monotone"];
  const rows = Array.from({ length: maxM - 1 }, (_, index) => [
    index + 2,
    stretchRatio(index + 2, "convex"),
    stretchRatio(index + 2, "monotone"),
  ]);
  return {
    header,
    rows: rows.map(([m, ...ratios]) => [String(m), ...ratios.map((ratio) => ratio.toFixed(4))]),
    labelColumns: 0,
    notes: ["The guarantees of stretch on m processors. Their proof is not peer reviewed."],
    data: [header, ...rows],
  };
}
