#!/usr/bin/env bash
# Follows the manual's commands and walk-throughs. The walk-throughs need Chromium and pandas.
set -euo pipefail
cd "$(dirname "$0")/../.."
PYTHON_BIN=$(bash test/interop/python.sh)/bin
CHROMIUM=$(bash test/browser/chromium.sh)
export PYTHON_BIN CHROMIUM
SUITE=manual npm run --silent jest -- "$@"
