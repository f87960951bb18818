#!/usr/bin/env bash
# Runs other vendors' OPC UA stacks against the server. Arguments go to pytest, which then runs alone.
set -euo pipefail
cd "$(dirname "$0")/../.."
venv=$(bash test/interop/python.sh)
tests=(test/interop/asyncua)
[[ -z ${SHORT:-} ]] || tests=(test/interop/asyncua/test_{main_job,security,storage_format,subscriptions,data_items,event_items,tags,waveform,captures,parquet,examples,recipes}.py)
"$venv/bin/pytest" -q -p no:cacheprovider "${@:-${tests[@]}}"
(($# > 0)) && exit
for stack in test/interop/*/run.sh; do
  [[ -e $stack ]] && bash "$stack"
done
exit 0
