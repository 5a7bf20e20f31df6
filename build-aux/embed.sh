#!/bin/sh
# Prints C source that holds each named file as a Text: rules/loan-modes.tsv becomes
# BUILT_IN_LOAN_MODES_TSV. The declarations are in src/base/built_in.h.
set -eu
echo '#include "base/built_in.h"'
for file in "$@"; do
    name=$(basename "$file" | LC_ALL=C tr 'a-z.-' 'A-Z__')
    echo "static const unsigned char ${name}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo "};"
    echo "const Text BUILT_IN_$name = {(const char *)$name, sizeof $name};"
done
