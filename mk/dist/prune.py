"""Takes out of a drop-in what one build does not compile, or cannot reach."""
import re

from build import Build, output_of

TEST = re.compile(r"^#(if|elif)(?:n?def)?\b(?:.*\\\n)*.*", re.M)
COMMENT = r"/\*(?:(?!\*/).)*\*/"
COMMENT_ABOVE = rf"(?:^(?!/\* ----){COMMENT}\n)?"
# clang-format puts the braces of a function, and of nothing else, alone in the first column.
FUNCTION = re.compile(
    rf"{COMMENT_ABOVE}^(?P<head>(?:(?![#/ \n])[^\n;{{}}]+\n(?: [^\n;{{}}]+\n)*)+)"
    r"\{\n(?:.*?\n)??\}\n", re.M | re.S)
PROTOTYPE = re.compile(
    rf"{COMMENT_ABOVE}^(?P<head>(?!typedef|extern)[a-zA-Z][^\n;{{}}=]*\([^;{{}}=]*\));\n",
    re.M | re.S)
MACRO = re.compile(rf"{COMMENT_ABOVE}^#define (?P<name>\w+)(?:[^\n]*\\\n)*[^\n]*\n", re.M | re.S)
EMPTY_PART = re.compile(rf"^(?=/\* ----){COMMENT}\n+(?=/\* ----|\Z)", re.M | re.S)
ASSEMBLED = re.compile(r"^\s*\.type\s+(\w+),\s*[%@]function\n(.*?)^\s*\.size\s+\1,", re.M | re.S)
LINKAGE = re.compile(r"^(?:static |inline |[A-Z_]+ |__attribute__\(\(\w+\)\) )+")


def with_lines_of_assertions(text: str) -> str:
    """The project's configASSERT may put its line's number into the code."""
    return "".join(f"#line {number}\n{line}" if line.startswith("    configASSERT(") else line
                   for number, line in enumerate(text.splitlines(True), 1))


def without_conditionals(build: Build, text: str) -> str:
    """The preprocessor says which branches it takes, so no macro's value has to be guessed."""
    marked = TEST.sub(lambda test: f"{test[0]}\n#pragma taken {test.start()}", text)
    taken = set(re.findall(r"#pragma taken (\d+)", build.run(marked, "-E", "-w")))
    settled = TEST.sub(lambda test: f"#{test[1]} {int(str(test.start()) in taken)}", text)
    return output_of(["unifdef", "-k", "-x2"], settled)


def reachable(build: Build, text: str) -> set[str]:
    """With inlining off, the compiler's assembly names each call that it has not folded away."""
    assembly = build.run(text, "-O0", "-w", "-fno-inline", "-Dalways_inline=unused", "-S", "-o-")
    bodies = dict(ASSEMBLED.findall(assembly))
    # A function is also reached if it is exported, or if a variable starts with its address.
    roots = r"^\s*\.(?:globa?l|weak|word|long|quad)\s+(\w+)"
    waiting = set(re.findall(roots, ASSEMBLED.sub("", assembly), re.M))
    found: set[str] = set()
    while waiting := waiting & bodies.keys() - found:
        found |= waiting
        waiting = {word for name in waiting for word in re.findall(r"\w+", bodies[name])}
    return found


def name_in(head: str) -> str:
    """Of a function. It is in capitals if a macro makes it, or if this declares something else."""
    head = re.sub(r"(?<!TAGHEAP_OWN)\((\w+)\)\(", r" \1(", head)
    return str(["OTHER", *re.findall(r"\b(?!__attribute__|__typeof__|section)(\w+)\(", head)][-1])


def without_unused(text: str, kept: set[str]) -> str:
    """A function that only a disabled option calls stays declared, so that the call compiles."""
    def is_named_elsewhere(name: str, item: re.Match[str]) -> bool:
        rest = re.sub(COMMENT, "", text[:item.start()] + text[item.end():], flags=re.S)
        return re.search(rf"\b{name}\b", rest) is not None

    def function(item: re.Match[str]) -> str:
        name = name_in(item["head"])
        if name in kept or name.isupper():
            return item[0]
        return f"{LINKAGE.sub('', item['head']).rstrip()};\n"

    def prototype(item: re.Match[str]) -> str:
        name = name_in(item["head"])
        return item[0] if name.isupper() or name in kept or is_named_elsewhere(name, item) else ""

    def macro(item: re.Match[str]) -> str:
        is_ours = not item["name"].startswith(("MPU_", "_"))
        return "" if is_ours and not is_named_elsewhere(item["name"], item) else item[0]

    text = FUNCTION.sub(function, text)
    before = ""
    while text != before:
        before = text
        text = PROTOTYPE.sub(prototype, text)
        text = MACRO.sub(macro, text)
    text = re.sub(r"\n{3,}", "\n\n", EMPTY_PART.sub("", text))
    return re.sub(r"^(\w.*\);\n)\n(?=\w.*\);$)", r"\1", text, flags=re.M)


def pruned(build: Build, text: str) -> str:
    text = without_conditionals(build, with_lines_of_assertions(text))
    return without_unused(text, reachable(build, text))
