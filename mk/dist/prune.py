"""Takes out of a drop-in what one build does not compile, or cannot reach."""
import re
from collections import Counter
from collections.abc import Iterator

from build import Build, output_of
from outline import Item, items_of

TEST = re.compile(r"^#(if|elif)(?:n?def)?\b(?:.*\\\n)*.*", re.M)
# The layout is clang-format's, so a statement's indentation shows where it ends.
IF_WITHOUT_ELSE = re.compile(
    r"^( +)if \((?P<test>[^;{}]*?)\)"
    r"(?: \{\n(?:\1 .*\n)*\1\}\n|\n(?:\1    .*\n)+)(?!\1(?: |else))", re.M)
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


def without_disabled_options(build: Build, text: str) -> str:
    """Takes out each `if`, and each first arm of a `?:`, that only a disabled option leads to."""
    values = build.values_of(text, re.findall(r"^TAGHEAP_OPTION\((\w+)", text, re.M))
    off = "|".join(name for name, value in values.items() if value == 0)

    def statement(found: re.Match[str]) -> str:
        outer = re.sub(r"\((?:[^()]|\([^()]*\))*\)", "", found["test"])
        is_dead = all(re.search(rf"(^|&&)\s*({off})\s*(&&|$)", way) for way in outer.split("||"))
        head, _, rest = found[0].partition("\n")
        return "" if is_dead else f"{head}\n{IF_WITHOUT_ELSE.sub(statement, rest)}"

    text = re.sub(rf"( = |return )(?:{off}) \? [^?:;]* : ", r"\1", text)
    text = text.replace("#pragma GCC", UNUSED_WARNINGS + "#pragma GCC", 1)
    return IF_WITHOUT_ELSE.sub(statement, text)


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


def words_in(item: Item) -> set[str]:
    code = re.sub(r"TAGHEAP_OWN\((\w+)\)", r"\g<0> tagheap_libc_\1 tagheap_freertos_\1", item.code)
    return set(re.findall(r"\w+", code))


def without_unused(items: list[Item], kept: set[str]) -> str:
    """A function that only dead code names stays declared, so that the code compiles."""
    items = [Item(f"{' '.join(LINKAGE.sub('', item.head).split())};\n")
             if item.is_function and item.names - kept else item
             for item in items if item.code or not item.text.strip() or item.is_heading]
    before: list[Item] = []
    while items != before:
        uses = Counter(name for item in items for name in words_in(item))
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
    text = re.sub(r"\n{3,}", "\n\n", text)
    return re.sub(r"^(\w.*[;}]\n)\n(?=\w.*[;}]$)", r"\1", text, flags=re.M)


def candidates(build: Build, text: str) -> Iterator[str]:
    """The shortest first. A function that never runs can still sway what the optimiser inlines,
    so each that was cut to a declaration is put back in turn, and at last all that -O0 keeps."""
    text = without_directives(build, with_lines_of_assertions(text))
    items = items_of(without_disabled_options(build, text))
    kept = reached(build, items)
    yield (shortest := without_unused(items, kept))
    for name in (name for item in items if item.is_function for name in item.names - kept):
        if f"{name}(" in shortest:
            yield without_unused(items, kept | with_callees(items, name))
    items = items_of(text)
    yield without_unused(items, reached(build, items, "-O0"))
