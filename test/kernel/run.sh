#!/usr/bin/env bash
# Boots Debian's kernel in QEMU with the simulator in a PCI slot, and runs this folder's tests
# against it. Needs a Debian host on x86-64. Arguments go to Jest.
set -euo pipefail
cd "$(dirname "$0")/../.."

bash test/support/need-packages.sh qemu-system-x86 cpio
make --silent --file test/kernel/Makefile
: >.cache/kernel/transcript.log
SUITE=kernel npm run --silent jest -- --runInBand --verbose "$@"
