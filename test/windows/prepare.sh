#!/usr/bin/env bash
# Installs Wine and the cross tools, and makes the empty Windows that each test takes a copy of.
set -euo pipefail
cd "$(dirname "$0")/../.."
bash test/support/need-packages.sh wine wine64 g++-mingw-w64-x86-64-posix wixl msitools zip unzip

cache=$(realpath -m .cache/wine)
mkdir -p "$cache"
exec 9>"$cache/lock"
flock 9
export WINEDEBUG=-all WINEARCH=win64 WINEPREFIX=$cache/prefix HOME=$cache
# Without these, Wine offers to download .NET and a browser, and adds to the desktop's menus.
export WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe=d'
version=$(wine --version)
[[ $version != "$(cat "$cache/version" 2>/dev/null)" ]] || exit 0

rm -rf "$WINEPREFIX" "$cache/version"
{
  wineboot --init
  # Node refuses the older Windows that Wine 8 poses as.
  wine winecfg -v win10
  wineserver --wait
} >"$cache/wineboot.log" 2>&1 </dev/null 9>&-
# Wine links the user's folders to the home folder, which the copies must not share.
find "$WINEPREFIX/drive_c/users" -type l -exec sh -c 'rm "$1" && mkdir "$1"' sh {} \;
echo "$version" >"$cache/version"
