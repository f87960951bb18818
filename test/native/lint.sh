#!/usr/bin/env bash
# Checks the format of all C++, and runs clang-tidy on native/ and its tests, or on the files named.
set -euo pipefail
cd "$(dirname "$0")/../.."
bash test/support/need-packages.sh clang-format clang-tidy libgtest-dev g++-mingw-w64-x86-64-posix

sources() { find "$@" -path native/build -prune -o -type f \( -name '*.cpp' -o -name '*.h' \) -print; }
if (($# > 0)); then files=("$@"); else mapfile -t files < <(sources native test | sort); fi

clang-format --dry-run --Werror "${files[@]}"

folders() { sources "$1" | grep '\.cpp$' | xargs dirname | sort -u; }

# Whole folders are checked as units. The header filter would hide other sources inside a unit.
if (($# == 0)); then
  mapfile -t files < <(
    folders test/native | xargs sh native/units.sh .cache/lint/tests
    folders native | xargs sh native/units.sh .cache/lint/layer
    sources test | grep -v '^test/native/'
  )
fi

node_headers=$(node -p "path.resolve(fs.realpathSync(process.execPath), '../../include/node')")
tidy() {
  xargs -r -P "${JOBS:-$(nproc)}" -I FILE clang-tidy --quiet --config-file=native/.clang-tidy FILE -- \
    -std=c++20 -fno-caret-diagnostics -DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -I. -Inative -Itest \
    -Itest/native -isystem node_modules/node-addon-api -isystem "$node_headers" "$@"
}

for_windows='windows|service'
mingw=$(dirname "$(x86_64-w64-mingw32-g++-posix -print-libgcc-file-name)")/include/c++
printf '%s\n' "${files[@]}" | awk "/\\.cpp\$/ && !/$for_windows/" | tidy
printf '%s\n' "${files[@]}" | awk "/\\.cpp\$/ && /$for_windows/" |
  tidy --target=x86_64-w64-mingw32 -isystem "$mingw" -isystem "$mingw/x86_64-w64-mingw32"
