#!/bin/sh
# Usage: under-systemd.sh PACKAGE OLD_PACKAGE FOLDER
# Runs guest.sh in an emulated machine with no network, leaving its logs in FOLDER.
set -eu
here=$(dirname "$0")
work=$3
recipe=$(cat "$here/base-image.sh" "$here/bootstrap.sh" | sha256sum | cut -c 1-12)
image=${XDG_CACHE_HOME:-$HOME/.cache}/tgcd/guest-$recipe

if [ ! -e "$image/disk" ]; then
    mkdir -p "$image"
    ${AS_ROOT:-} "$here/base-image.sh" "$image"
fi

rm -rf "$work"
mkdir -p "$work/payload"
cp "$1" "$work/payload/tgcd.deb"
cp "$2" "$work/payload/release-1.deb"
cp "$here/guest.sh" "$work/payload/start"
cp "$here/../../docs/operations.md" "$here/../../docs/database.md" "$work/payload"
/sbin/mke2fs -q -t ext4 -d "$work/payload" "$work/payload.disk" 64M

# With -snapshot, nothing that the guest writes reaches the cached disk.
timeout --foreground 3000 qemu-system-x86_64 -accel tcg -m 1024 -nodefaults -nic none \
    -display none -no-reboot -snapshot -kernel "$image/kernel" -initrd "$image/initrd" \
    -append 'root=/dev/vda rw console=ttyS0 panic=-1 systemd.default_timeout_start_sec=300' \
    -drive "file=$image/disk,format=raw,if=virtio" \
    -drive "file=$work/payload.disk,format=raw,if=virtio" \
    -serial "file:$work/console.log" -serial stdio < /dev/null | tee "$work/test.log"

if ! grep -q '^GUEST PASSED' "$work/test.log"; then
    echo "The guest's test failed; its console is in $work/console.log" >&2
    exit 1
fi
