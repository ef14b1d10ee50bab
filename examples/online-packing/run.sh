#!/bin/sh
# Runs a file or a folder of priority functions as online packing heuristics, and picks the best two. It needs NumPy.
#   sh examples/online-packing/run.sh [OUT [HEURISTICS [INSTANCES]]]
set -eu
here=$(dirname "$0")
mkdir -p "${1:-results/online-packing}"
out=$(cd "${1:-results/online-packing}" && pwd)
heuristics=$(realpath "${2:-$here/heuristics}")
instances=$out/instances
[ $# -lt 3 ] || instances=$(realpath "$3")
cd "$here"
ensemble_bpp() { node ../../dist/cli/main.js "$@" --out "$out"; }
# Debian installs NumPy for its own Python, which need not be the first on the PATH.
python=$(python3 -c 'import numpy' 2>/dev/null && echo python3 || echo /usr/bin/python3)

[ $# -ge 3 ] || "$python" generate.py "$instances"
ensemble_bpp run "$instances" --batch "$python adapter.py '$heuristics' {instance}" --minimise
ensemble_bpp select --size 2
