#!/bin/sh
# Usage: bootstrap.sh FOLDER PACKAGE,PACKAGE...
# Makes a minimal Debian 12 in FOLDER, from the mirror that this machine's apt uses.
set -eu
suite=bookworm
# shellcheck disable=SC2016 # $(REPO_URI) is apt's own placeholder
mirror=$(apt-get indextargets --format '$(REPO_URI)' "Codename: $suite" 'Origin: Debian' | head -n 1)
if [ -z "$mirror" ]; then
    echo "apt knows no mirror of Debian $suite: add one, and run apt-get update" >&2
    exit 1
fi
# In a mount namespace of its own, an interrupted run leaves nothing mounted.
unshare --mount /usr/sbin/debootstrap --variant=minbase --include="$2" "$suite" "$1" "$mirror"
