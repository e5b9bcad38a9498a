#!/bin/sh
# Installs the packed package elsewhere, and uses it as a newcomer would: the command, the types, the core and policies.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT
(cd "$root" && npm pack --silent --pack-destination "$dir" >/dev/null)
cd "$dir"
echo '{ "type": "module", "private": true }' >package.json
npm install --silent --no-audit --no-fund ./allot-sim-*.tgz

cp "$root/test/fixtures/policies/halves.ts" "$root/test/fixtures/policies/share.ts" .
echo '{ "processors": 4, "policies": [{ "module": "./halves.ts" }], "workloads": [{ "graph": { "type": "chain", "tasks": 3 } }] }' >study.json
node "$root/node_modules/typescript/bin/tsc" --noEmit --strict --target es2022 --module nodenext halves.ts
cat >core.ts <<'END'
import { generate, simulate, type SimulationResult, type TightBound } from "allot-sim/core";
const law = { type: "formula", expression: "1/sqrt(l)" };
const instance = generate({ graph: { type: "layered", tasks: 20 }, law, processors: 8 });
const { solver }: SimulationResult = await simulate(instance, "jansen-zhang", { solver: "highs" });
type Arc = Extract<TightBound["certificate"], { type: "areas" }>["arcs"][number];
export const isMemory = (arc: Arc) => arc.resource === "memory";
console.log(solver);
END
cat >wrapping.ts <<'END'
import { createPolicy, type Policy } from "allot-sim/core";
// It passes on an event of its own making, without resources or failures.
const wrapper: Policy = {
  name: "wrapper",
  async plan(instance, tools) {
    const ours = await createPolicy("greedy").plan(instance, tools);
    return { decide: ({ time, free, freeMemory, ready, finished }) => ours.decide({ time, free, freeMemory, ready, finished }) };
  },
};
export const policies = [createPolicy("fair")];
policies.push(wrapper);
END
cat >asking.ts <<'END'
import { enableFormulas } from "allot-sim/core/formulas";
import { enableHighs } from "allot-sim/core/highs";
enableFormulas();
enableHighs({ wasmUrl: "highs.wasm" });
END
# Node's types are not installed here, and the core's must not need them.
node "$root/node_modules/typescript/bin/tsc" --strict --target es2022 --module nodenext core.ts asking.ts wrapping.ts
test "$(node core.js)" = highs
esbuild="$root/node_modules/.bin/esbuild"
"$esbuild" core.js --bundle --platform=browser --format=esm --log-level=warning >/dev/null
"$esbuild" asking.js --bundle --platform=browser --format=esm --log-level=warning --external:node:module >/dev/null
npx --no allot run >/dev/null
npx --no allot run study.json >/dev/null
npx --no allot report results/study >/dev/null
grep -q ',halves,.*,ok,' results/study/runs.csv
cp node_modules/allot-sim/examples/capped.py .
echo '{ "processors": 8, "replicates": 3, "policies": ["jansen-zhang", { "command": ["python3", "capped.py"] }], "workloads": [{ "graph": { "type": "layered", "tasks": 20 } }] }' >mine.json
npx --no allot run mine.json >/dev/null
npx --no allot table results/mine --out table.tex
grep -q capped table.tex
npx --no allot search --policy 'python3 capped.py' -m 8 --steps 300 --out worst.json >/dev/null
npx --no allot view worst.json --out worst.html >/dev/null
for format in pdf png; do npx --no allot plot results/mine --out "figure.$format"; done
echo "The packed package installs and works."
