#!/usr/bin/env bash
# Prints the folder of a local Python environment, making it if need be. The argument is the folder
# whose requirements.txt lists its packages.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=${1:-test/interop/asyncua}
venv=$PWD/.cache/venv-$(basename "$folder")
if ! cmp -s "$folder/requirements.txt" "$venv/requirements.txt"; then
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$folder/requirements.txt" >&2
  cp "$folder/requirements.txt" "$venv/requirements.txt"
fi
echo "$venv"
