"""Writes one file of `make dist`: a source with the project's headers in place of its includes.

    join.py SOURCE...        Those after the first are made weak, so that two ports link together.
    join.py --parts SOURCE   Only lists the files that it would be made of.

The contracts and the include guards of the parts are left out, and each trusted function is marked.
"""
import re
import sys
from pathlib import Path

from layout import compact

# These are shipped beside the joined files, and a program may include them too.
PUBLIC_HEADERS = {"tagheap.h", "tagheap_regions.h", "tagheap_port.h"}
# A port's top file settles these, by defining them or not.
KINDS_OF_PORT = {"TAGHEAP_EMBEDDED", "TAGHEAP_FOR_FREERTOS", "TAGHEAP_MAY_GROW", "__cplusplus"}
TRUSTED_MARK = "/* Trusted: the proofs assume its contract. */"

CONTRACT = r"/\*[@%](?:(?!\*/).)*\*/"
INCLUDE = re.compile(r'#include "([^"]+)"')


def without_proofs(text: str) -> str:
    text = re.sub(rf"^ *(?:{CONTRACT}|//[@%][^\n]*|// clang-format o[^\n]*)\n", "", text,
                  flags=re.S | re.M)
    text = re.sub(rf"^{CONTRACT} *", "", text, flags=re.S | re.M)
    return re.sub(rf"\s*{CONTRACT}", "", text, flags=re.S)


def without_guard(text: str) -> str:
    text, count = re.subn(r"^#ifndef (\w+_H)\n#define \1\n", "", text, count=1, flags=re.M)
    return text.rstrip().removesuffix("#endif") if count else text


def without_manual(header: Path, text: str) -> str:
    """A drop-in need not repeat the manual, which is shipped beside it."""
    text = re.sub(r"^ */\*(?:(?!\*/).)*\*/\n", "", text, flags=re.S | re.M)
    text = text.replace("\n\n    ", "\n    ")
    return f"\n/* ---- {header}: Its declarations. The file itself explains them. */\n{text}"


def with_marks(file: Path, text: str) -> str:
    """Elsewhere, a trusted function's own comment says so."""
    if file.name != "trusted.h":
        return text
    return re.sub(r"^INLINE ", rf"{TRUSTED_MARK}\n\g<0>", text, flags=re.M)


def outcome_of(line: str, known: dict[str, bool]) -> bool | None:
    """Of an #ifdef or #ifndef of a `known` name, or of an #if that such a name makes false."""
    if (test := re.match(r"#if(n?)def (\w+)", line)) and test[2] in known:
        return known[test[2]] != bool(test[1])
    outer = re.sub(r"(?<!defined)\((?:[^()]|\([^()]*\))*\)", "", line)
    is_false = any(known.get(name) == bool(negated)
                   for negated, name in re.findall(r"(!?)defined\((\w+)\)", outer))
    return False if is_false and "||" not in outer else None


def settled(text: str, known: dict[str, bool]) -> list[str]:
    """Its lines, without the tests whose outcome is known, or the branches that they skip."""
    kept = []
    branches: list[bool | None] = []  # whether each open one is taken; None if it is not settled
    for line in re.findall(r"^(?:.*\\\n)*.*", text.removesuffix("\n"), re.M):
        if line.startswith("#elif") and branches[-1] is False:
            line = "#" + line.removeprefix("#el")
            branches.pop()
        if line.startswith("#if"):
            branches.append(outcome_of(line, known))
            if branches[-1] is not None:
                continue
        elif line.startswith("#elif") and branches[-1]:
            sys.exit(f"join.py cannot settle: {line}")
        elif line.startswith("#else") and branches[-1] is not None:
            branches[-1] = not branches[-1]
            continue
        elif line.startswith("#endif") and branches.pop() is not None:
            continue
        if False not in branches:
            kept.append(line)
    return kept


class Joiner:
    def __init__(self, top: Path) -> None:
        defined = re.findall(r"^#define (\w+)$", top.read_text(), re.M)
        self.is_port = top.parent.name == "ports"
        self.known = {name: name in defined for name in KINDS_OF_PORT if self.is_port}
        self.is_drop_in = self.known.get("TAGHEAP_EMBEDDED", False)
        self.beside = {"tagheap.h", top.with_suffix(".h").name} if not self.is_drop_in else set()
        self.copied: set[Path] = set()
        self.lines: list[str] = []

    def included(self, file: Path, line: str) -> Path | None:
        found = INCLUDE.match(line)
        places = [file.parent / found[1], Path("src", found[1])] if found else []
        return next((place.resolve().relative_to(Path.cwd()) for place in places
                     if place.exists()), None)

    def include(self, header: Path) -> None:
        if header in self.copied:
            return
        self.copied.add(header)
        if header.name in self.beside:
            self.lines.append(f'#include "{header.name}"')
        else:
            self.copy(header)

    def copy(self, file: Path) -> None:
        text = with_marks(file, without_proofs(file.read_text()))
        is_part = file.suffix == ".h" and file.name not in PUBLIC_HEADERS
        if self.is_drop_in and file.name in PUBLIC_HEADERS:
            text = without_manual(file, text)
        lines = settled(without_guard(text) if is_part else text, self.known)
        # A part comes whole, after the headers that it includes before any code of its own.
        for line in lines if is_part else []:
            if header := self.included(file, line):
                self.include(header)
            elif line and not line.startswith(("/*", " *")):
                break
        if is_part and not re.sub(r'/\*.*?\*/|#include ".*?"', "", "".join(lines)):
            return
        if is_part and lines[0].startswith("/*"):
            lines[0] = f"\n/* ---- {file}:{lines[0].removeprefix('/*')}"
        for line in lines:
            if header := self.included(file, line):
                self.include(header)
            else:
                self.lines.append(line)

    def heading(self) -> str:
        needs = ("no other file of tagheap's" if self.is_drop_in
                 else "tagheap.c, and the headers that it includes" if self.is_port
                 else "only tagheap.h")
        return (f"/* Generated by `make dist`. Do not edit. It needs {needs}.\n"
                " * Its parts follow from the bottom up, so a call leads upward in the file.\n"
                " * Each is named as it is in the project, which has its contracts. */")


def join(sources: list[Path]) -> str:
    joiner = Joiner(sources[0])
    joiner.copy(sources[0])
    for source in sources[1:]:
        joiner.lines += ["", "#define TAGHEAP_LINKAGE __attribute__((weak))"]
        joiner.copy(source)
    if not joiner.is_port:  # for builds that include the library in another file
        names = re.findall(r"^#define (\w+)", "\n".join(joiner.lines), re.M)
        joiner.lines += ["", *(f"#undef {name}" for name in dict.fromkeys(names))]
    return compact("\n".join([joiner.heading(), *joiner.lines, ""]))


def parts_of(source: Path) -> list[Path]:
    joiner = Joiner(source)
    joiner.copy(source)
    return [source, *joiner.copied]


if __name__ == "__main__":
    if sys.argv[1] == "--parts":
        print(*parts_of(Path(sys.argv[2])))
    else:
        sys.stdout.write(join([Path(name) for name in sys.argv[1:]]))
