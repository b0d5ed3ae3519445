"""Takes out of a drop-in what one build does not compile, or cannot reach."""
import re
from collections import Counter
from collections.abc import Iterator

from build import Build, output_of
from fold import fold
from layout import compact
from outline import Item, items_of

TEST = re.compile(r"^#(if|elif)(?:n?def)?\b(?:.*\\\n)*.*", re.M)
NUMBERS = {"option_frames", "option_max_banks", "option_policy", "option_alignment",
           "option_max_regions"}  # the other options are flags
HEADING = """\
/* Cut down by `make audit` to one build. Do not edit it, or give it other options or flags than
 * those in report.md. Its parts follow from the bottom up, so a call leads upward in the file.
 * Each is named as it is in the project, which has its contracts.
"""
LINKAGE = re.compile(r"^(?:static |inline |[A-Z_]+(?:\(\w+\))? )+")
UNUSED_WARNINGS = "".join(f'#pragma GCC diagnostic ignored "-Wunused-{kind}"\n'
                          for kind in ("parameter", "variable", "but-set-variable"))


def with_lines_of_assertions(text: str) -> str:
    """The project's configASSERT may put its line's number into the code."""
    return "".join(f"#line {number}\n{line}" if line.startswith("    configASSERT(") else line
                   for number, line in enumerate(text.splitlines(True), 1))


def without_directives(build: Build, text: str) -> str:
    """The preprocessor says which branches it takes, so no macro's value has to be guessed."""
    text = re.sub(r"^#undef (\w+)$", r"#ifdef \1\n\g<0>\n#endif", text, flags=re.M)
    marked = TEST.sub(lambda test: f"{test[0]}\n#pragma taken {test.start()}", text)
    taken = set(re.findall(r"#pragma taken (\d+)", build.run(marked, "-E", "-w")))
    settled = TEST.sub(lambda test: f"#{test[1]} {int(str(test.start()) in taken)}", text)
    return output_of(["unifdef", "-k", "-x2"], settled)


def foldings(build: Build, text: str) -> Iterator[list[Item]]:
    """The most thorough first. The compiler itself folds an option at once, but a call only when it
    optimises, and that can sway what it does next."""
    options = re.findall(r"^TAGHEAP_OPTION\((\w+)", text, re.M)
    policies = re.findall(r"^    (TAGHEAP_\w+_FIT)\b", text, re.M)
    values = build.values_of(text, [*options, "TAGHEAP_ONLY_POLICY"])
    own = policies[values["TAGHEAP_ONLY_POLICY"]]
    flags = {name: values[name] == 1 for name in options if name not in NUMBERS}
    calls = {f"follows_policy(heap, {policy})": policy == own for policy in policies}
    calls["takes_newest(heap)"] = own in ("TAGHEAP_SEGREGATED_FIT", "TAGHEAP_BOUNDED_FIT")
    if "__asan_poison" not in text:
        text = re.sub(r"^ +[A-Z_]*POISON\w*\(.*\n", "", text, flags=re.M)
    items = items_of(text.replace("#pragma GCC", UNUSED_WARNINGS + "#pragma GCC", 1))
    yield fold(items, flags | calls, follows_calls=True)
    yield fold(items, flags, follows_calls=True)
    yield fold(items, flags, follows_calls=False)


def reached(build: Build, items: list[Item], *options: str) -> set[str]:
    """Each function gets a mark. The compiler keeps those that it can reach, inlined or not."""
    def marked(item: Item) -> str:
        mark = f'__asm__ volatile("# reached {"".join(item.names)}");'
        return item.text.replace(item.head + " {", f"{item.head} {{ {mark}", item.is_function)

    assembly = build.run("".join(map(marked, items)), *options, "-w", "-S", "-o-")
    return set(re.findall(r"(?:# reached\s+|\.local\s+|^(?=\w+:$))(\w+)", assembly, re.M))


def with_callees(items: list[Item], name: str) -> set[str]:
    bodies = {each: item.code for item in items if item.is_function for each in item.names}
    found, waiting = set(), {name}
    while waiting:
        found |= waiting
        waiting = {word for each in waiting for word in re.findall(r"\w+", bodies[each])}
        waiting = waiting & bodies.keys() - found
    return found


def words_in(item: Item, own_prefix: str) -> set[str]:
    """But for the names of members, which a function or a variable may share."""
    code = item.code.replace("TAGHEAP_OWN(", f"TAGHEAP_OWN {own_prefix}")
    members = r"\w+;(?=.*\})" if code.startswith("typedef struct") else r"(?:\.|->)\w+"
    return set(re.findall(r"\w+", re.sub(members, " ", code, flags=re.S)))


def without_unused(items: list[Item], kept: set[str]) -> str:
    """A function that only dead code names stays declared, so that the code compiles."""
    items = [Item(f"{' '.join(LINKAGE.sub('', item.head).split())};\n")
             if item.is_function and item.names - kept else item
             for item in items if item.code or not item.text.strip() or item.is_heading]
    own_prefix = re.findall(r"TAGHEAP_OWN\(name\) (\w+)", "".join(item.code for item in items))[0]
    before: list[Item] = []
    while items != before:
        uses = Counter(name for item in items for name in words_in(item, own_prefix))
        before, items = items, [item for item in items if not item.names or item.names & kept
                                or any(uses[name] > 1 for name in item.names)]
    text = has_code = ""
    for item in reversed(items):
        is_variable = re.fullmatch(r"(\w+ )?static [^(]*;", item.code)
        if is_variable and all(uses[name] == 1 for name in item.names):
            # At -O0, dead code is enough to give a variable its place.
            text = item.text.replace("static ", "static __attribute__((used)) ", 1) + text
        elif has_code or not item.is_heading:
            text = item.text + text
        has_code = "" if item.is_heading else has_code or item.code
    return compact(text)


def candidates(build: Build, text: str) -> Iterator[str]:
    """The shortest first. A function that never runs can still sway what the optimiser inlines,
    so each that was cut to a declaration is put back in turn, and at last all that -O0 keeps."""
    text = without_directives(build, with_lines_of_assertions(text))
    text = HEADING + text[text.index(" * SPDX"):]
    for items in foldings(build, text):
        kept = reached(build, items)
        yield (shortest := without_unused(items, kept))
        for name in (name for item in items if item.is_function for name in item.names - kept):
            if f"{name}(" in shortest:
                yield without_unused(items, kept | with_callees(items, name))
    items = items_of(text)
    yield without_unused(items, reached(build, items, "-O0"))
