#!/bin/bash
# Runs inside the throwaway guest, beside the packages and the manual's pages on operation.
set -euo pipefail
[ "$(hostname)" = guest ] || { echo 'This is only for the guest of make test-systemd' >&2; exit 2; }
exec 2>&1
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND"; journalctl --no-pager -n 60 -u tgcd' ERR
set -E
cd "$(mktemp -d)"
url=http://127.0.0.1:8380
example=/usr/share/tgcd/examples/four-provinces.json

step() { echo "== $1 (at $SECONDS s)"; }
apt_get() { apt-get -qq -y -o Dpkg::Use-Pty=0 "$@" < /dev/null; }
property() { systemctl show --value --property "$1" tgcd.service; }
api() { curl -sS --fail-with-body --max-time 900 -H "Authorization: Bearer $OPERATOR" "$@"; }
status_with() { curl -s -o /dev/null -w '%{http_code}' -H "Authorization: Bearer $1" "$url$2"; }
gate_is() { api "$url/v1/days/2099-01-02" | jq -e ".gate_closure | contains(\"T$1:00\")"; }
replaced() { [ "$(property MainPID)" != "$1" ] && [ "$(property SubState)" = running ]; }
clock_is() { api "$url/healthz" | jq -e ".status == \"$1\""; }
prices_are_kept() { api "$day/prices" | cmp - prices.json; }

# Runs the commands under a heading of the manual.
documented() {
    local commands
    commands=$(awk -v heading="## $1" '/^## / { wanted = $0 == heading }
        /^```/ { inside = $0 == "```sh"; next } wanted && inside' /mnt/*.md)
    [ -n "$commands" ]
    eval "$commands"
}

eventually() {
    for _ in $(seq 180); do
        if "$@"; then return 0; fi
        sleep 1
    done
    return 1
}

fails() {
    if "$@"; then return 1; fi
}

step 'install release 1, publish a day and take a bid for another'
[ "$(ls /sys/class/net)" = lo ]
apt_get install /mnt/release-1.deb
documented Settings
OPERATOR=$(tgcd token add --role operator)
day=$url/v1/days/$(jq -r .date "$example")
api -T "$example" "$day/case" | jq -e '.version == 1'
api -X POST "$day/clear?wait=800" | jq -e '.status == "published"'
api -X PUT -d '{}' "$url/v1/areas/kept" | jq -e '.version == 1'
api -X PUT -d '{}' "$url/v1/days/2099-01-02/bids/kept" > receipt.json
api "$day/prices" > prices.json

step 'upgrade from it, keeping the settings, the tokens and the record'
pid=$(property MainPID)
apt_get install -o Dpkg::Options::=--force-confold /mnt/tgcd.deb
replaced "$pid"
api "$url/metrics" | grep "^tgcd_build_info{version=\"$(dpkg-deb -f /mnt/tgcd.deb Version)\"}"
gate_is 11:00
prices_are_kept
api "$url/v1/days/2099-01-02/bids/kept/versions" |
    jq -e --slurpfile sent receipt.json '.versions[0] | contains($sent[0])'
api -X POST -d '{"reason": "again"}' "$day/revisions?wait=800" | jq -e '.revision == 2'
tgcd audit
apt_get purge tgcd
rm -r /var/lib/private/tgcd /var/lib/tgcd

step 'install afresh, which starts the service'
apt_get install /mnt/tgcd.deb
[ "$(property SubState)" = running ]
[ "$(systemctl is-enabled tgcd.service)" = enabled ]
fails systemctl is-active --quiet tgcd.socket
[ "$(ps -o uid= -p "$(property MainPID)")" -ne 0 ]
[ -n "$(property StatusText)" ]
[ -z "$(systemd-analyze verify --man=no tgcd.service tgcd.socket 2>&1)" ]
systemd-analyze security tgcd.service | tail -n 1

step 'clear the example from the command line'
tgcd clear "$example" --progress none > result.json
tgcd verify "$example" result.json

step 'add tokens, submit and clear'
documented Tokens
day=$url/v1/days/$(jq -r .date "$example")
api -T "$example" "$day/case" | jq -e '.version == 1'
api -X POST "$day/clear?wait=800" | jq -e '.status == "published" and .publication.verified'
api "$day/prices" > prices.json
api "$day/result" | jq -e --slurpfile alone result.json '.cost == $alone[0].cost'

step 'run a study inside the sandbox'
api --data-binary @/usr/share/tgcd/examples/studies/quotas.json "$day/studies?wait=800" |
    jq -e '.status == "done"'

step 'write and read a workbook inside the sandbox'
api -o bid.xlsx "$day/bids/A/template?format=xlsx"
api --data-binary @bid.xlsx "$day/bids/A?dry_run=true&for=correction" | jq -e .valid

step 'hold the gates when the clock jumps'
date -s '+32 hours'
eventually clock_is degraded
date -s '-32 hours'
eventually clock_is ok
journalctl -u tgcd | grep 'the system clock has jumped'

step 'revoke a token'
[ "$(status_with "$TRADER" /v1/whoami)" = 200 ]
documented 'Revoking a token'
[ "$(status_with "$TRADER" /v1/whoami)" = 401 ]

step 'reload good settings, then bad ones'
pid=$(property MainPID)
gate_is 11:30
documented Settings
eventually gate_is 11:00
sed -i.good 's/^gate_closure.*/gate_closure = noon/' /etc/tgcd/tgcd.conf
fails systemctl reload tgcd
gate_is 11:00
[ "$(property MainPID)" = "$pid" ]
mv /etc/tgcd/tgcd.conf.good /etc/tgcd/tgcd.conf

step 'kill, and restart automatically'
kill -KILL "$pid"
eventually replaced "$pid"
[ "$(property NRestarts)" = 1 ]
prices_are_kept

step 'stay up past the watchdog, then hang and be restarted by it'
pid=$(property MainPID)
sleep 70
[ "$(property MainPID)" = "$pid" ]
kill -STOP "$pid"
eventually replaced "$pid"
journalctl -u tgcd | grep 'Watchdog timeout'
prices_are_kept

step 'back up and restore'
documented Backup
api -X PUT -d '{}' "$url/v1/areas/later" | jq -e '.version == 1'
documented Restore
prices_are_kept
[ "$(status_with "$OPERATOR" /v1/areas/later)" = 404 ]
api -X PUT -d '{}' "$url/v1/areas/later" | jq -e '.version == 1'

step 'reinstall, keeping the settings and the record'
pid=$(property MainPID)
apt_get install --reinstall /mnt/tgcd.deb
replaced "$pid"
gate_is 11:00
prices_are_kept

step 'start on a request to the socket'
documented 'Socket activation'
prices_are_kept
systemctl stop tgcd.service
[ "$(property MainPID)" = 0 ]
prices_are_kept

step 'serve over TLS'
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=localhost \
    -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem
documented TLS
systemctl reload tgcd
curl -sS --cacert cert.pem https://127.0.0.1:8380/healthz | jq -e '.status == "ok"'

step 'stop cleanly'
systemctl stop tgcd.socket tgcd.service
[ "$(property Result)" = success ]
fails pgrep -x tgcd
tgcd audit --db /var/lib/tgcd/tgcd.db
journalctl --no-pager -t tgcd | grep 'listening on'

step 'wait for a time sync that never comes'
documented 'The clock'
# As at the next boot, when the target has yet to be reached.
systemctl stop time-sync.target
systemctl start --no-block systemd-time-wait-sync
systemctl start --no-block tgcd
sleep 20
systemctl list-jobs | grep 'tgcd.service .*waiting'
systemctl disable --now systemd-time-wait-sync
eventually systemctl is-active --quiet tgcd

step 'purge, keeping the record'
apt_get purge tgcd
[ ! -e /usr/bin/tgcd ]
[ -s /var/lib/private/tgcd/tgcd.db ]

echo "GUEST PASSED in $SECONDS s"
