#!/usr/bin/env bash
# Prints the bin folder of the given major version of Node, fetched with its headers if need be.
set -euo pipefail
cd "$(dirname "$0")/../.."
if [[ $(node --version) == "v$1."* ]]; then
  dirname "$(command -v node)"
  exit
fi
package=node-linux-$(node -p process.arch)
folder=$PWD/.cache/node-$1
[[ -d $folder/node_modules/$package ]] ||
  npm install --silent --ignore-scripts --no-save --prefix "$folder" "$package@$1" >&2
echo "$folder/node_modules/$package/bin"
