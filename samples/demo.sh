#!/bin/sh
# Runs the main job on the sample catalogue, and shows what changed.
# Usage: demo.sh PROGRAM FOLDER
set -eu
program=$(command -v "$1")
program=$(cd "$(dirname "$program")" && pwd)/$(basename "$program")
mkdir -p "$2"
cp "$(dirname "$0")/catalogue.mrc" "$2"
cd "$2"

set -- fix catalogue.mrc -o fixed.mrc --log findings.log --report report.html --library 50001 -v
echo "\$ marcmend $*"
# The sample has faults on purpose, so status 1, "done with findings", is the right one.
"$program" "$@" 2>&1 || test $? -eq 1
echo
echo "\$ cat findings.log"
cat findings.log
echo
echo "The corrected records, the log and the report are in $PWD"
