#!/bin/sh
# Times four SAT solvers on generated formulas, chooses a schedule for two cores, and tries it on other formulas.
#   apt-get install minisat cadical picosat cryptominisat
#   sh examples/sat/run.sh [OUT]
set -eu
mkdir -p "${1:-results/sat}"
out=$(cd "${1:-results/sat}" && pwd)
cd "$(dirname "$0")"
ensemble_bpp() { node ../../dist/cli/main.js "$@"; }

node generate.js "$out/formulas"
ensemble_bpp run "$out/formulas" --experiment solvers.yaml --out "$out"
ensemble_bpp select --cores 2 --out "$out"

# Each solver's own times on the other formulas predict the portfolio's.
node generate.js "$out/others/formulas" 2
ensemble_bpp run "$out/others/formulas" --experiment solvers.yaml --out "$out/others" > /dev/null
echo
node compare.js "$out/portfolio.yaml" "$out/others/formulas" "$out/others"
