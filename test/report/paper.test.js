import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allotHere, allotOk, findProgram, needing, scratch } from "../support/helpers.js";

const pdflatex = findProgram("pdflatex");
const NAMES = [
  "a_b 100% & c",
  '</text><script>alert("1")</script>',
  "=1+1 {\\input} $x^2$ #~ μé日",
  "[a],(b)\n]\\par",
  "constructor",
  "W".repeat(60),
];
const TYPES = [
  "jansen-zhang",
  "lepere",
  "greedy",
  "adaptive",
  "stretch",
  "cpa",
  "mcpa",
  "online",
  "min-time",
  "min-area",
  "fair",
  "two-shelves",
];
const study = (policies, name) => ({
  replicates: 3,
  processors: [4, 16, 64],
  policies,
  workloads: [{ name, graph: { type: "layered", tasks: [10, 20] } }, { graph: { type: "chain", tasks: 4 } }],
});

needing(
  test,
  pdflatex,
  "pdflatex",
)("a two-column paper takes our tables and figures with no overfull box", async () => {
  const dir = scratch({
    "many.json": study(TYPES, "layered"),
    "odd.json": study(
      NAMES.map((name, index) => ({ type: TYPES[index], name })),
      "[w]_1 | 5%, {x}",
    ),
  });
  allotOk(dir, "run", "--out", "default");
  for (const name of ["many", "odd"]) allotOk(dir, "run", `${name}.json`, "--out", name);
  const tables = [
    "table default",
    "table many",
    "table odd",
    "table odd --rows policy --columns workload,m --guarantee --where m=4",
    "compare default",
    "tables 2",
  ];
  const figures = [
    "default --facet workload",
    "many --kind profile",
    "odd --x workload",
    "odd --kind box",
    "many --kind ranks --policy greedy --policy cpa --policy adaptive",
    "odd --kind tradeoff",
    "default --kind scatter --policy greedy --against lepere",
    "default --log-y --tex-label ratio=$C_{\\max}/C^*$",
  ];
  allotOk(dir, "generate", "cholesky:tiles=3", "-m", 8, "--out", "g.json");
  allotOk(dir, "solve", "g.json", "--gantt", "gantt.tex", "--width", "8cm");
  const drawings = ["graph --policy adaptive", "speedup"];

  async function made(words, name) {
    await allotHere(dir, ...words.split(" "), "--out", name);
    return name;
  }
  const body = [];
  const float = (kind, content) =>
    body.push(`\\begin{${kind}}\\centering${content}\\caption{A caption.}\\end{${kind}}`);
  for (const [index, words] of tables.entries()) float("table", `\\input{${await made(words, `t${index}.tex`)}}`);
  float("figure", `\\includegraphics{${await made("plot default --width 229pt", "f.pdf")}}`);
  for (const [index, words] of figures.entries()) {
    float("figure", `\\input{${await made(`plot ${words}`, `f${index}.tex`)}}`);
  }
  body.push("\\clearpage");
  float("figure", "\\input{gantt.tex}");
  for (const [index, kind] of drawings.entries()) {
    float("figure", `\\input{${await made(`draw g.json --kind ${kind}`, `d${index}.tex`)}}`);
  }
  body.push(`\\clearpage\\input{${await made("table many --rows instance,m", "long.tex")}}`);
  const preamble = "\\documentclass[twocolumn]{article}\\usepackage{booktabs,graphicx,pgfplots}";
  writeFileSync(join(dir, "paper.tex"), `${preamble}\\begin{document}\n${body.join("\n")}\n\\end{document}`);
  const { status, stdout } = spawnSync(pdflatex, ["-halt-on-error", "-interaction=nonstopmode", "paper.tex"], {
    cwd: dir,
    encoding: "utf8",
  });
  assert.is(status, 0, stdout);
  assert.equal(stdout.match(/Overfull.*|Float too large.*/g), null);
});

test.run();
