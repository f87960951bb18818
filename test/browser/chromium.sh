#!/usr/bin/env bash
# Prints the browser's path: CHROMIUM if it is set, or else Debian's, which is installed if need be.
set -euo pipefail
cd "$(dirname "$0")/../.."
[[ -n ${CHROMIUM:-} ]] || command -v chromium >/dev/null ||
  bash test/support/need-packages.sh chromium fonts-dejavu-core >&2
echo "${CHROMIUM:-$(command -v chromium)}"
