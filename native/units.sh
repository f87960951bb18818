#!/bin/sh
# units.sh OUT FOLDER...: writes one source per folder that includes all of the folder's own, and
# prints its name. Most of a compiler's time goes on the standard headers, which it then reads once.
set -eu
out=$1
shift
mkdir -p "$out"
for folder in "$@"; do
  unit=$out/$(echo "$folder" | tr / -).cpp
  text=$(printf '#include "%s"\n' "$folder"/*.cpp)
  # An unchanged unit keeps its date, so that make passes it over.
  [ "$text" = "$(cat "$unit" 2>/dev/null)" ] || echo "$text" >"$unit"
  echo "$unit"
done
