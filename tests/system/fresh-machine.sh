#!/bin/sh
# Usage: fresh-machine.sh
# Runs newcomer.sh on a clone of HEAD, in a minimal Debian that has only make and sudo.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
root=$(mktemp -d /var/tmp/tgcd-fresh.XXXXXX)
trap 'rm -rf --one-file-system "$root"' EXIT
trap 'exit 1' INT TERM
chmod 755 "$root"
"$here/bootstrap.sh" "$root" make,sudo

cp /etc/hosts "$root/etc/hosts"
# It shares this machine's network, so npm must trust the authorities that this machine does.
cp "${NODE_EXTRA_CA_CERTS:-/etc/ssl/certs/ca-certificates.crt}" "$root/authorities.crt"
# Packages must not start their services.
printf '#!/bin/sh\nexit 101\n' | install -m 755 /dev/stdin "$root/usr/sbin/policy-rc.d"
git clone --quiet --no-local "$here/../.." "$root/tgcd"
cp "$here/newcomer.sh" "$root"

# Its mounts and its processes end with these namespaces.
unshare --mount --pid --kill-child --root "$root" env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin \
    HOME=/root LANG=C.UTF-8 NODE_EXTRA_CA_CERTS=/authorities.crt /newcomer.sh
