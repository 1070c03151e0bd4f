#!/bin/sh
# Runs inside the minimal Debian of fresh-machine.sh, where each target must install what it needs.
set -eu
[ $$ = 1 ] || { echo 'This is only for make test-fresh' >&2; exit 2; }
mount -t proc proc /proc
mount -t tmpfs tmpfs /dev/shm
mount -t devpts -o newinstance,ptmxmode=666 devpts /dev/pts
cd /tgcd

echo '== make run, as a user with sudo'
useradd --create-home newcomer
echo 'newcomer ALL=(ALL) NOPASSWD: ALL' > /etc/sudoers.d/newcomer
chown -R newcomer /tgcd
: > /run.log
setpriv --reuid newcomer --regid newcomer --init-groups make run PORT=0 > /run.log 2>&1 &
run=$!
until grep -q 'Serving until Ctrl-C' /run.log; do
    kill -0 "$run" || { cat /run.log; exit 1; }
    sleep 2
done
tail -n 60 /run.log
kill "$run"
wait "$run" || true

echo '== make install, used with the checkout out of the way'
make install
cd /tmp
mv /tgcd /elsewhere
example=/usr/local/share/tgcd/examples/four-provinces.json
tgcd clear "$example" > result.json
tgcd verify "$example" result.json
mv /elsewhere /tgcd

echo '== make test and make lint, as root'
cd /tgcd
make test
make lint
echo 'FRESH MACHINE PASSED'
