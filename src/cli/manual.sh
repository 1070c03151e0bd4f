#!/bin/sh
# Usage: manual.sh PROGRAM
# Prints each command's own help as a section of the man page, so that the two cannot differ.
set -eu
"$1" --help | sed -n 's/^  \([a-z][a-z-]*\( [a-z][a-z-]*\)\{0,1\}\)\(  .*\)\{0,1\}$/\1/p' |
    while read -r command; do
        printf '.SS "tgcd %s"\n.nf\n' "$command"
        # shellcheck disable=SC2086 # a command may be two words
        "$1" $command --help | sed 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'
        echo .fi
    done
