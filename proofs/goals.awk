# Turns one WP log into lines of "file function proved|open seconds goal".
# `functions` is the comma-separated list that was proved.

function owner(goal,    i, best) {
    best = ""
    for (i in names)
        if (index(goal, names[i] "_") == 1 && length(names[i]) > length(best))
            best = names[i]
    # A smoke test of a call is named after the function called.
    return goal ~ /_smoke_dead_call/ ? "(calls)" : best != "" ? best : "(other)"
}

function record(goal, proved, seconds) {
    sub(/^typed_cast_nat_/, "", goal)
    if (!(goal in status) || proved) {
        status[goal] = proved ? "proved" : "open"
        time[goal] = seconds
    }
}

BEGIN { split(functions, names, ",") }

/^\[wp\] \[.*\] Goal / {
    for (i = 1; $i != "Goal"; i++) {}
    seconds = match($0, /\([0-9.]+s\)/) ? substr($0, RSTART + 1, RLENGTH - 3) : 0
    record($(i + 1), $(i + 3) == "Valid", seconds)
}

/^\[wp\] \[(Passed|Failed)\] Smoke-test / { record($4, $2 == "[Passed]", 0) }

# Each of these would leave something unproved without leaving a goal open.
/Frama-C failed|Missing (RTE|assigns|decreases)|User Error|Ignor/ {
    record("see_the_log", 0, 0)
}

END {
    for (goal in status) {
        print file, owner(goal), status[goal], time[goal], goal
        if (goal ~ /_assigns/ && goal !~ /_loop_assigns/)
            has_contract[owner(goal)]
    }
    for (i in names)
        if (!smoke && names[i] != "lemmas" && !(names[i] in has_contract))
            print file, names[i], "open", 0, names[i] "_has_no_contract"
}
