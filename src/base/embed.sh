#!/bin/sh
# Prints the C table of base/embedded.h. Each argument is PATH, or PATH=FILE for a file kept elsewhere.
set -eu
echo '#include "base/embedded.h"'
number=0
for entry; do
    number=$((number + 1))
    echo "static const unsigned char file_${number}[] = {"
    od -An -v -tu1 "${entry#*=}" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done
echo 'const EmbeddedFile embedded_files[] = {'
number=0
for entry; do
    number=$((number + 1))
    echo "{\"${entry%%=*}\", (const char *)file_$number, sizeof file_$number - 1},"
done
echo '{NULL, NULL, 0}};'
