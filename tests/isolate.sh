#!/bin/sh
# Runs a test in an empty folder, with a home and a temporary folder of its own.

# Each file that weir writes is synced, and on a disk the tests would spend much of their time waiting for that.
# Containers often have a /dev/shm that is small, or from which nothing can be run.
memory_will_do() {
    [ -w /dev/shm ] && [ "$(df -Pk /dev/shm | awk 'NR == 2 { print $4 }')" -gt 4000000 ] &&
        ! grep -q '^[^ ]* /dev/shm [^ ]* [^ ]*noexec' /proc/mounts
}
if [ -z "$TMPDIR" ] && memory_will_do; then export TMPDIR=/dev/shm; fi

place=$(mktemp -d) || exit 1
trap 'rm -rf "$place"' EXIT
mkdir "$place/work" "$place/home" "$place/tmp" && cd "$place/work" || exit 1
unset XDG_STATE_HOME NO_COLOR LUA_PATH LUA_CPATH
HOME=$place/home TMPDIR=$place/tmp LC_ALL=C.UTF-8 "$@" </dev/null || exit
if [ -n "$(ls -A "$place/tmp")" ]; then
    echo "temporary files were left behind: $(ls -A "$place/tmp")"
    exit 1
fi
