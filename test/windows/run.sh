#!/usr/bin/env bash
# Runs the Windows build under Wine. Needs a Debian host on x86-64. Arguments go to Jest.
set -euo pipefail
cd "$(dirname "$0")/../.."

bash test/windows/prepare.sh
SUITE=windows npm run --silent jest -- --runInBand --verbose "$@"
