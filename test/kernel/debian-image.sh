#!/usr/bin/env bash
# Makes OUT/vmlinuz and OUT/debian.cpio: Debian's kernel with its comedi modules, systemd, udev and
# busybox. The packages are unpacked, never installed.
set -euo pipefail
out=$(realpath "$1")
work=$out/debian
root=$work/root
rm -rf "$work"
mkdir -p "$work"/{lists,debs}/partial "$root"/usr/{bin,sbin,lib,lib64}
trap 'rm -rf "$work"' EXIT

# With lists of its own and nothing counted as installed, apt fetches every dependency, as any user.
apt=(-qq -o "Dir::State::lists=$work/lists" -o Dir::State::status=/dev/null
  -o "Dir::Cache=$work" -o "Dir::Cache::archives=$work/debs"
  -o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)")
apt-get "${apt[@]}" update
apt-get "${apt[@]}" install --yes --download-only --no-install-recommends \
  systemd udev kmod passwd coreutils busybox-static libstdc++6
kernel=$(apt-cache "${apt[@]}" -q=0 depends linux-image-amd64 | awk '/Depends: linux-image/ { print $2 }')
(cd "$work" && apt-get "${apt[@]}" download "$kernel")

for folder in bin sbin lib lib64; do ln -s "usr/$folder" "$root/$folder"; done
unpack() { dpkg-deb --fsys-tarfile "$1" | tar --extract --keep-directory-symlink -C "$root" "${@:2}"; }
for package in "$work"/debs/*.deb; do
  unpack "$package" --exclude=./usr/share/{doc,man,locale} --exclude=gconv --exclude=hwdb.d
done
unpack "$work"/linux-image-*.deb --wildcards './boot/vmlinuz-*' '*/modules.*' \
  '*/'{comedi,comedi_pci,comedi_8254,comedi_test,adl_pci9111}'.ko*'
mv "$root"/boot/vmlinuz-* "$out/vmlinuz"

for applet in $("$root/bin/busybox" --list); do
  [ -e "$root/bin/$applet" ] || [ -L "$root/bin/$applet" ] || [ -L "$root/sbin/$applet" ] ||
    [ -e "$root/sbin/$applet" ] || ln -s busybox "$root/bin/$applet"
done
# The guest's own depmod, so that udev loads the card's driver as it does on a PC.
libraries=$root/lib/x86_64-linux-gnu
"$libraries/ld-linux-x86-64.so.2" --library-path "$libraries" --argv0 depmod \
  "$root/bin/kmod" --basedir "$root" "${kernel#linux-image-}"
mkdir -p "$root"/{proc,sys,dev,run,tmp,root,var/tmp}
(cd "$root" && find . | cpio --quiet --create --format=newc --owner=0:0) >"$out/debian.cpio"
