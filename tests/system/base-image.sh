#!/bin/sh
# Usage: base-image.sh FOLDER
# Makes the guest's kernel, initrd and disk. The guest runs `start` from its second disk and halts.
set -eu
image=$1
system=systemd-sysv,dbus,linux-image-cloud-amd64,tzdata
tools=curl,jq,openssl,procps,sudo
libraries=libjansson4,libmicrohttpd12,libsqlite3-0,libsodium23,libinih1,libcsv3,coinor-libcbc3
libraries=$libraries,libzip4,libexpat1,libxlsxwriter4,libamd2

mkdir -p "$image"
root=$(mktemp -d "$image/root.XXXXXX")
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"
"$(dirname "$0")/bootstrap.sh" "$root" "$system,$tools,$libraries"

echo guest > "$root/etc/hostname"
echo '127.0.0.1 localhost guest' > "$root/etc/hosts"
: > "$root/etc/resolv.conf"
cat > "$root/etc/systemd/system/guest-test.service" <<'UNIT'
[Unit]
Description=The test on the second disk
After=multi-user.target
SuccessAction=poweroff-force
FailureAction=poweroff-force

[Service]
Type=oneshot
ExecStart=/bin/mount -o ro /dev/vdb /mnt
ExecStart=/mnt/start
StandardOutput=tty
TTYPath=/dev/ttyS1
UNIT
mkdir -p "$root/etc/systemd/system/multi-user.target.wants"
ln -s ../guest-test.service "$root/etc/systemd/system/multi-user.target.wants/"

rm -f "$root"/var/cache/apt/archives/*.deb "$image/disk.new"
cp "$root"/boot/vmlinuz-* "$image/kernel"
cp "$root"/boot/initrd.img-* "$image/initrd"
/sbin/mke2fs -q -t ext4 -d "$root" "$image/disk.new" 2G
mv "$image/disk.new" "$image/disk"
