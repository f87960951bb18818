#!/usr/bin/env bash
# The peers live in a local Python environment; none is a dependency of the product.
set -euo pipefail
cd "$(dirname "$0")/../.."
bash test/interop/python.sh test/bench >/dev/null
exec node test/bench/bench.js "$@"
