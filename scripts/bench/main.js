// npm run bench [section…]: the figures of docs/performance.md.
import { cpus } from "node:os";

const SECTIONS = [
  "lp",
  "families",
  "limits",
  "resources",
  "gap",
  "engine",
  "scaling",
  "growth",
  "input",
  "policies",
  "viewer",
  "playground",
  "tight",
  "resizing",
  "advice",
  "real-programs",
];
/** These run only when named: they take minutes, and most need other programs. */
const ON_REQUEST = ["million", "snakemake", "cp-sat", "commands", "programs", "kernel", "psplib"];
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => ![...SECTIONS, ...ON_REQUEST].includes(name));
if (unknown) {
  console.error(`unknown section ${unknown}; choose from ${[...SECTIONS, ...ON_REQUEST].join(", ")}`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of wanted.length > 0 ? wanted : SECTIONS) {
  console.log(`\n## ${name}\n`);
  await (await import(`./${name}.js`)).default();
}
console.log(`\nPeak memory of this process: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
