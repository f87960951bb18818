#!/usr/bin/env bash
# Makes OUT/guest.cpio: the Debian image, then node, this package as docs/real-card.md installs it,
# and the programs that the tests run. The kernel unpacks joined archives one over the other.
set -euo pipefail
out=$(realpath "$1")
root=$out/product
package=$root/opt/pci9111-opcua
rm -rf "$root"
trap 'rm -rf "$root"' EXIT
mkdir -p "$package"

cp -r test/kernel/guest/. "$root"
install -D "$(node -p process.execPath)" "$root/usr/local/lib/node"
cp "$out/comedi-check" "$root/usr/local/bin"
ln -s /opt/pci9111-opcua/dist/cli/main.js "$root/usr/local/bin/pci9111"
cp -r --parents package.json dist config nodesets native/build/Release/pci9111.node "$package"
node test/kernel/stage.js "$package"

chmod -R go+rX,go-w "$root"
{
  cat "$out/debian.cpio"
  cd "$root" && find . | cpio --quiet --create --format=newc --owner=0:0
} >"$out/guest.cpio"
