# Prints the table by function from the sorted output of goals.awk. Fails on an open goal, or none.

{
    key = $1 " " $2
    if (!(key in total))
        order[++rows] = key
    total[key]++
    if ($4 > slowest[key])
        slowest[key] = $4
    if ($3 == "proved") {
        proved[key]++
        all_proved++
    } else {
        open = open "  " $1 ": " $5 "\n"
        if ($3 == "timeout")
            timeouts = timeouts "  " $1 ": " $5 "\n"
    }
}

END {
    printf "\n%-40s %-24s %6s %6s %8s\n", "proof:file", "function", "proved", "goals", "slowest"
    for (row = 1; row <= rows; row++) {
        key = order[row]
        split(key, part, " ")
        printf "%-40s %-24s %6d %6d %8s\n", part[1], part[2], proved[key], total[key],
            slowest[key] ? slowest[key] " s" : "< 1 s"
    }
    if (open != "")
        printf "\n%s (logs are in %s):\n%s", smoke ? "Failed smoke tests" : "Open goals", logs, open
    if (timeouts != "")
        printf "\nOf those, these ran out of time before steps, so their verdict is unknown. %s\n%s",
            "Try a larger TIMEOUT.", timeouts
    printf "%d of %d %s\n", all_proved, NR, smoke ? "smoke tests passed" : "goals proved"
    exit NR == 0 || all_proved != NR
}
