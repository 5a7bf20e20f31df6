#!/bin/sh
# Prints C source that holds each named file as a Text: rules/loan-modes.tsv becomes
# EMBEDDED_LOAN_MODES_TSV. The declarations are in src/rules/embedded.h.
set -eu
echo '#include "rules/embedded.h"'
for file in "$@"; do
    name=$(basename "$file" | LC_ALL=C tr 'a-z.-' 'A-Z__')
    echo "static const unsigned char ${name}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo "};"
    echo "const Text EMBEDDED_$name = {(const char *)$name, sizeof $name};"
done
