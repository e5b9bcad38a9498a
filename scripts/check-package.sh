#!/bin/sh
# Installs the packed package elsewhere, and uses it as a newcomer would: the command, the types, a TypeScript policy.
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
npx --no allot run >/dev/null
npx --no allot run study.json >/dev/null
npx --no allot report results/study >/dev/null
grep -q ',halves,.*,ok,' results/study/runs.csv
echo "The packed package installs and works."
