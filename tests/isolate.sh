#!/bin/sh
# Runs a test in an empty folder, with a home and a temporary folder of its own.
place=$(mktemp -d) || exit 1
trap 'rm -rf "$place"' EXIT
mkdir "$place/work" "$place/home" "$place/tmp" && cd "$place/work" || exit 1
unset XDG_STATE_HOME NO_COLOR LUA_PATH LUA_CPATH
HOME=$place/home TMPDIR=$place/tmp LC_ALL=C.UTF-8 "$@" </dev/null || exit
if [ -n "$(ls -A "$place/tmp")" ]; then
    echo "temporary files were left behind: $(ls -A "$place/tmp")"
    exit 1
fi
