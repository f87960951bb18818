#!/usr/bin/env bash
# Runs the C++ tests under AddressSanitizer with UBSan, then, unless SHORT=1, under ThreadSanitizer.
# Arguments go to GoogleTest, such as --gtest_filter='Run*'. SANITIZERS=thread runs only one build.
set -euo pipefail
cd "$(dirname "$0")/../.."
bash test/support/need-packages.sh cmake ninja-build libgtest-dev

# GCC 12's sanitizers crash under the wide address randomisation of newer kernels.
fixed_addresses=()
if setarch -R true 2>/dev/null; then fixed_addresses=(setarch -R); fi

[[ -z ${SHORT:-} ]] || : "${SANITIZERS:=address,undefined}"
for sanitizer in ${SANITIZERS:-address,undefined thread}; do
  build=.cache/native/${sanitizer%%,*}
  echo "== $sanitizer"
  cmake -S test/native -B "$build" -G Ninja -DSANITIZE="$sanitizer" >/dev/null
  cmake --build "$build" --parallel "${JOBS:-$(nproc)}" -- --quiet
  TSAN_OPTIONS=halt_on_error=1 "${fixed_addresses[@]}" "$build/native_tests" --gtest_brief=1 \
    --gtest_shuffle --gtest_random_seed="${SEED:-9111}" "$@"
done
