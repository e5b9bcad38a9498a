#!/bin/sh
# Installs the packed package elsewhere, and uses it as a newcomer would: the command, the types, the schemas, the core and policies.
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
tsc() { node "$root/node_modules/typescript/bin/tsc" --strict --target es2022 "$@"; }
cp "$root"/test/fixtures/types/*.ts .
# Node's types are not installed here, and the core's must not need them.
tsc --module nodenext core.ts asking.ts wrapping.ts
# An unused @ts-expect-error is an error, so slips.ts compiles only if each of its slips is refused.
tsc --noEmit --module nodenext halves.ts released.ts added.ts slips.ts
tsc --noEmit --module preserve --moduleResolution bundler ./*.ts
for name in instance scenario; do node -e "if (!require('allot-sim/schemas/$name.json').properties.\$schema) process.exit(1)" --input-type=commonjs; done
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
npx --no allot play worst.json >/dev/null
test -s play.html
for format in pdf png; do npx --no allot plot results/mine --out "figure.$format"; done
echo "The packed package installs and works."
