#!/usr/bin/env bash
# gopcua, the stack that Telegraf is built on. Needs Go 1.23 or later.
set -euo pipefail
cd "$(dirname "$0")"
binary=../../../.cache/gopcua.test
go test -c -o "$binary"
bash ../secure-server.sh "$binary" -test.v -test.shuffle "${SEED:-9111}" -test.timeout 10m
