# Turns Eva's log into lines of "file:line: cause", and a verdict. `status` is Frama-C's exit status.

BEGIN {
    cause["out of bounds write"] = "a write outside its block, or through NULL"
    cause["out of bounds read"] = "a read outside its block, or through NULL"
    cause["contains escaping addresses"] = "use of a pointer after free, realloc or the end of its scope"
    cause["accessing uninitialized"] = "a read of memory never written"
    cause["'is_a_block'"] = "a foreign pointer: no block starts there"
    cause["'freeable'"] = cause["'is_a_block'"]
    cause["'is_of_this_heap'"] = "a foreign pointer: the block is not from this heap"
    cause["'no_block_went_to_libc'"] = "before this call, a heap's block was given to the C library's free"
    cause["'handle_is_set'"] = "the handle was never initialised"
    cause["'region_is_alive'"] = "the heap's region no longer exists"
    cause["'region_exists'"] = "the region is smaller than the size given"
    cause["'valid_dest'"] = cause["'valid_s'"] = "a library function writes or reads outside a block, or through NULL"
    cause["'valid_src'"] = cause["'room_string'"] = cause["'valid_dest'"]
}

# Frama-C names its own files in full when they lie under the current folder, as unpacked ones do.
function is_in_libc(place) {
    return place ~ /^(FRAMAC_SHARE|build\/provers\/)/
}

# The message's own place; or, for one in the model or Frama-C's C library, that of the program's call.
function place_of(message, stack,    frames, count, i) {
    if (!match(message, /:[0-9]+: Warning:/))
        return "the program"
    message = substr(message, 1, RSTART + RLENGTH - length(": Warning:") - 1)
    sub(/^\[[^]]*\] /, "", message)
    count = split(stack, frames, / <- /)
    for (i = 1; i < count && (index(message, model ":") == 1 || is_in_libc(message)); i++)
        message = substr(frames[i], index(frames[i], " :: ") + 4)
    return message
}

function say(line) {
    if (!(line in said))
        print line
    return !said[line]++
}

function judge(message,    stack, at, place, key) {
    gsub(/[ \t]+/, " ", message)
    if ((at = index(message, " stack: ")) != 0) {
        stack = substr(message, at)
        message = substr(message, 1, at - 1)
    }
    if (message ~ /^\[[^]]*\]( .*:[0-9]+:)? (User Error|Failure):|^\[kernel\] .*syntax error/)
        problems += say(message)
    if (message !~ /Warning:/)
        return
    place = place_of(message, stack)
    is_alarm = message ~ /^\[eva:alarm\]/
    # Past any of these, Eva would be reading some other program.
    is_gap = message ~ /^\[(kernel:annot:missing-spec|kernel:annot-error|eva:ensures-false|eva:libc)/
    sub(/^.*Warning: /, "", message)
    sub(/ ?\([a-z_0-9]+ from .*/, "", message)
    if (is_gap && sub(/^Neither code nor specification for function /, "", message))
        sub(/,.*/, " has no body and no contract. Add its file, a stub or a contract.", message)
    if (is_gap)
        problems += say(place ": " message)
    if (!is_alarm)
        return
    for (key in cause)
        if (index(message, key))
            break
    if (index(message, key))
        message = cause[key] (sub(/^.* assert /, "", message) && sub(/;.*/, "", message) ? " [" message "]" : "")
    alarms += say(place ": " message)
}

/^\[/ {
    judge(message)
    message = ""
}
{ message = message (message == "" ? "" : " ") $0 }
/ANALYSIS SUMMARY/ { finished = 1 }
/functions? analyzed \(out of/ { reached = 1 }

END {
    judge(message)
    if (status == 124)
        printf "No verdict: Eva did not finish in %s s. Raise TIMEOUT, or analyse less at once.\n", limit
    else if (status != 0 || !finished || !reached || problems)
        printf "No verdict: Eva could not analyse the whole program. Its log is %s.\n", FILENAME
    else {
        print alarms ? alarms (alarms == 1 ? " alarm." : " alarms.") : "No alarm."
        exit alarms != 0
    }
    exit 2
}
