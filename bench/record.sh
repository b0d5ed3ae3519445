#!/bin/bash
# Records bench/traces again from bench/workloads. Needs sqlite3, lua5.4 and jq.
set -euo pipefail

mk/need.sh sqlite3 lua5.4 jq
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

record() {
    LD_PRELOAD=build/libtagheap-preload.so TAGHEAP_TRACE=$scratch/$1 "${@:2}" >/dev/null
    sed 's/ *$//' "$scratch/$1".*.rep >"bench/traces/$1.rep"
}

record sqlite3 sqlite3 -init /dev/null :memory: <bench/workloads/orders.sql
record lua lua5.4 bench/workloads/messages.lua
record jq jq -n -f bench/workloads/groups.jq
