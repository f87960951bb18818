#!/usr/bin/env bash
# Drives the console in Chromium. CHROMIUM names another browser than the one on the PATH.
set -euo pipefail
cd "$(dirname "$0")/../.."
[[ -n ${CHROMIUM:-} ]] || command -v chromium >/dev/null ||
  bash test/support/need-packages.sh chromium fonts-dejavu-core
CHROMIUM=${CHROMIUM:-$(command -v chromium)} SUITE=browser npm run --silent jest -- "$@"
