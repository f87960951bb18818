#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")/../.."
bash test/brokers/prepare.sh
SUITE=brokers npm run --silent jest -- "$@"
