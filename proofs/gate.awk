# Lists all that Frama-C loaded for one proof and that must be proved, as "file function" and
# "lemmas lemma". Fails if anything else would be assumed that trusted.txt does not name.
# It reads trusted.txt, then Frama-C's metrics, properties, call graph and printed program.
# A port's proof rests on the proof whose properties are in the file `base`, which comes second. It
# may use a function of that one under the same contract, or with more preconditions. One of an
# intact heap leaves out a function if it says nothing of it, or neither promises nor calls it.

function refuse(what) {
    if (!refused[what]++)
        print "prove: " what ", so it would be taken on trust" >"/dev/stderr"
    failed = 1
}

FILENAME ~ /trusted\.txt$/ && !/^#/ { trusted[$1] }

function read_clause(    column) {
    split($0, column, "\t")
    name = column[4]
    file = column[1] "/" column[2]
    kind = column[5]
    status = column[6]
    clause = name SUBSEP kind SUBSEP column[7]
}

FILENAME == base {
    read_clause()
    if (FNR > 1 && !/^FRAMAC_SHARE/) {
        inherited[name]
        proved_clause[clause]
        if (kind == "precondition")
            unmet[clause] = name
    }
    next
}

# Frama-C folds a long line.
FILENAME ~ /\.metrics$/ && /Stats for function/ {
    while (!/>/ && (getline rest) > 0) {
        sub(/^ */, "", rest)
        $0 = $0 rest
    }
}

FILENAME ~ /\.metrics$/ && sub(/.*Stats for function *</, "") && sub(/>.*/, "") {
    name = $0
    sub(/.*\//, "", name)
    home[name] = substr($0, 1, length($0) - length(name) - 1)
}

# Frama-C's own contracts, for the compiler's built-ins, count only where they are called.
FILENAME ~ /\.properties$/ && FNR > 1 && !/^FRAMAC_SHARE/ {
    read_clause()
    has_clause[name]
    if (kind == "postcondition")
        wanted[name]
    if (name in inherited) {
        delete unmet[clause]
        if (kind != "precondition" && !(clause in proved_clause))
            refuse(name " has a clause that the library's proof has not")
    } else if (!(name in trusted) && status == "Considered valid") {
        refuse(name (name in home ? " has a clause that is not checked" : " has no body"))
    } else if (name in trusted && kind ~ /condition/) {
        if (name in stated_in && stated_in[name] != file)
            refuse(name " has a second contract")
        stated_in[name] = file
    }
}

FILENAME ~ /\.calls$/ && $2 == "->" {
    gsub(/[";]/, "")
    calls[$1, $3]
    if (!($1 in trusted) && !($3 in home) && !($3 in trusted))
        refuse($3 " has no body")
}

FILENAME ~ /\.program$/ {
    text = " " $0 " "
    gsub(/"[^"]*"/, "", text)
    if (match(text, /[ @](axiom|axiomatic|admit|inductive) /))
        refuse("there is an" substr(text, RSTART, RLENGTH - 1))
    if (match(text, /[ @]lemma [A-Za-z0-9_]+/))
        print "lemmas", substr(text, RSTART + 7, RLENGTH - 7)

    # WP does not check that a recursive definition is well founded.
    if (match(text, /[ @](predicate|logic [^({=]*[ *]) ?[A-Za-z0-9_]+ ?[({=]/)) {
        defining = substr(text, RSTART, RLENGTH - 1)
        text = substr(text, RSTART + RLENGTH)
        sub(/ $/, "", defining)
        sub(/.*[ *]/, "", defining)
    }
    if (defining != "" && !(defining in trusted) && text ~ "[^A-Za-z0-9_>.]" defining "[^A-Za-z0-9_]")
        refuse(defining " is defined by recursion")
    if (text ~ /\*\//)
        defining = ""
}

function want_callees(    call, ends, grew) {
    for (call in calls)
        if (split(call, ends, SUBSEP) && ends[1] in wanted && ends[2] in has_clause && !(ends[2] in wanted)) {
            wanted[ends[2]]
            grew = 1
        }
    return grew
}

END {
    while (want_callees()) {}
    for (name in home)
        if (!(name in trusted) && !(name in inherited) && (name in wanted || proof !~ /intact_/))
            print home[name], name
    for (clause in unmet)
        if (unmet[clause] in home)
            refuse(unmet[clause] " lacks a precondition that the library's proof has")
    exit failed
}
