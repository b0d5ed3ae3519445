# shellcheck shell=bash
# Sourced by the tests that analyse each function of callers.c, from a copy in the current directory.

callers() {
    sed -nE 's/^void ((right|wrong)_[a-z0-9_]*)\(.*/\1/p' callers.c
}

# judge_callers LINES FUNCTIONS  `LINES FUNCTION FLAG` prints the file and line of each alarm.
judge_callers() {
    local name flag wrong=0
    [ -n "$2" ]
    for name in $2; do
        flag=-UUSES_SLACK
        [[ $name != *slack* ]] || flag=-DUSES_SLACK
        "$1" "$name" $flag >found
        awk -v start="void $name(" 'index($0, start) == 1 {on = 1} /^}/ {on = 0}
            on && /ALARM/ {print "callers.c:" NR}' callers.c >expected
        [[ $name == right_* || -s expected ]]
        sort -u found | diff expected - || { echo "in $name" && wrong=1; }
    done
    return $wrong
}
