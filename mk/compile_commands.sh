#!/bin/bash
# Prints a compilation database, with the flags that `make lint` uses. Arguments: the flags for the host.
set -euo pipefail

mk/need.sh lua-headers python3
# shellcheck source=mk/sources.sh
. mk/sources.sh

{
    printf '%s\n' "${sources[@]/#/${flags[*]} }" "${tests[@]/#/${flags[*]} }"
    printf '%s\n' "${on_stand_in[@]/#/${flags[*]} -Itests/newlib }"
    printf '%s\n' "${on_device[@]/#/${device[*]} -isystem /usr/include/newlib }"
} | python3 -c '
import json, os, sys
json.dump([{"directory": os.getcwd(), "file": words[-1], "arguments": ["clang", "-c", *words]}
           for words in map(str.split, sys.stdin)], sys.stdout, indent=1)'
