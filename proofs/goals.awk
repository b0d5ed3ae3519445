# Turns one WP log into lines of "file function proved|open|timeout seconds goal".
# `functions` is the comma-separated list of functions or lemmas that was proved.

function owner(goal,    i, best) {
    best = ""
    for (i in names)
        if (index((names[i] ~ /^_/ ? "_" : "") goal, names[i] "_") == 1 && length(names[i]) > length(best))
            best = names[i]
    # A smoke test of a call is named after the function called.
    return goal ~ /_smoke_dead_call/ ? "(calls)" : best != "" ? best : "(other)"
}

function record(goal, outcome, seconds) {
    sub(/^typed_cast_nat_/, "", goal)
    if (status[goal] != "proved" && (outcome != "open" || status[goal] == "")) {
        status[goal] = outcome
        time[goal] = seconds
    }
}

BEGIN { split(functions, names, ",") }

/^\[wp\] \[.*\] Goal / {
    for (i = 1; $i != "Goal"; i++) {}
    seconds = match($0, /\([0-9.]+s\)/) ? substr($0, RSTART + 1, RLENGTH - 3) : 0
    goal = $(i + 1)
    record(goal, $(i + 3) == "Valid" ? "proved" : $(i + 3) == "Timeout" ? "timeout" : "open", seconds)
}

# With several provers, each one's answer has a line of its own.
/^ +(Z3|CVC5).*: Timeout/ { record(goal, "timeout", 0) }

# These calls follow a failed guard, and the proof of correctness shows that no guard fails.
file ~ /^correct:/ && /Smoke-test typed_cast_nat_stop_wp_smoke_dead_call/ { next }
file == "correct:src/blocks/lists.h" && /Failed.*_nat_end_of_wp_smoke_dead_call/ { next }
file == "correct:src/calls/walk.h" && /Failed.*_nat_search_above_wp_smoke_dead_call/ { next }
# A drop-in's options leave some calls dead, so there one live call of each function is enough. With
# one bank, and no hook, there is none of these.
file ~ /^ports/ && /\[(Passed|Failed)\] Smoke-test .*_dead_call/ {
    sub(/_s[0-9]+$/, "", $4)
    if (file ~ /intact_|array/ && $4 ~ /_(move_across|covers|chain_bank|add_to_history|out_of_memory)_wp/)
        next
    if (file ~ /intact_malloc/ && $4 ~ /_start_memory_wp/)
        next
}
/^\[wp\] \[(Passed|Failed)\] Smoke-test / { record($4, $2 == "[Passed]" ? "proved" : "open", 0) }

# Each of these would leave something unproved without leaving a goal open.
# A port's function with no `assigns` is taken to write anything, which is safe.
/Frama-C failed|Missing (RTE|decreases)|User Error|Ignor/ || (/Missing assigns/ && file !~ /^ports/) {
    record("see_the_log", "open", 0)
}

END {
    for (goal in status) {
        print file, owner(goal), status[goal], time[goal], goal
        if ((goal ~ /_assigns/ && goal !~ /_loop_assigns/) || (file ~ /^ports/ && goal ~ /_ensures/))
            has_contract[owner(goal)]
        if (sub(/^(check_)?lemma_/, "", goal))
            has_contract[goal]
    }
    for (i in names)
        if (!smoke && !(names[i] in has_contract))
            print file, names[i], "open", 0, names[i] "_has_no_contract"
}
