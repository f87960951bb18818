#!/usr/bin/env bash
# Drives the console in Chromium. CHROMIUM names another browser than the one on the PATH.
set -euo pipefail
cd "$(dirname "$0")/../.."
CHROMIUM=$(bash test/browser/chromium.sh)
export CHROMIUM
SUITE=browser npm run --silent jest -- "$@"
