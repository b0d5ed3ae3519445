# The most stack that any function needs with those it calls, from gcc's -fcallgraph-info=su.

function deepest(name,    callees, i, below, most) {
    for (i = split(calls[name], callees, " "); i > 0; i--)
        if ((below = deepest(callees[i])) > most)
            most = below
    return frame[name] + most
}

BEGIN { FS = "\"" }
/^node:/ && match($4, /[0-9]+ bytes/) { frame[$2] = substr($4, RSTART, RLENGTH) + 0; defined[$2] }
/^edge:/ { calls[$2] = calls[$2] " " $4 }

END {
    for (name in defined)
        if (deepest(name) > stack)
            stack = deepest(name)
    print stack
}
