#!/usr/bin/env bash
# Runs other vendors' OPC UA stacks against the server. Arguments go to pytest, which then runs alone.
set -euo pipefail
cd "$(dirname "$0")/../.."
venv=$(bash test/interop/python.sh)
"$venv/bin/pytest" -q -p no:cacheprovider "${@:-test/interop/asyncua}"
(($# > 0)) && exit
for stack in test/interop/*/run.sh; do
  [[ -e $stack ]] && bash "$stack"
done
exit 0
