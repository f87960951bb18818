#!/usr/bin/env bash
# Prints the folder of a local Python environment with the tests' packages, making it if need be.
set -euo pipefail
cd "$(dirname "$0")/../.."
requirements=test/interop/asyncua/requirements.txt
venv=$PWD/.cache/venv
if ! cmp -s "$requirements" "$venv/requirements.txt"; then
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$requirements" >&2
  cp "$requirements" "$venv/requirements.txt"
fi
echo "$venv"
