#!/usr/bin/env bash
# Runs the Windows build under Wine. Needs a Debian host on x86-64. Arguments go to Jest.
set -euo pipefail
cd "$(dirname "$0")/../.."

# With random addresses, about one of Wine's processes in a thousand finds the heap where Windows'
# shared page belongs, and exits with 1 and no word.
fixed_addresses=()
if setarch -R true 2>/dev/null; then fixed_addresses=(setarch -R); fi

"${fixed_addresses[@]}" bash test/windows/prepare.sh
SUITE=windows "${fixed_addresses[@]}" npm run --silent jest -- --runInBand --verbose "$@"
