"""Writes one file of `make dist`: a source with the project's headers in place of its includes.

    join.py SOURCE...        Those after the first are made weak, so that two ports link together.
    join.py --parts SOURCE   Only lists the files that it would be made of.

The contracts and the include guards of the parts are left out, and each trusted function is marked.
"""
import re
import sys
from pathlib import Path

# These are shipped beside the joined files, and a program may include them too.
PUBLIC_HEADERS = {"tagheap.h", "tagheap_regions.h", "tagheap_port.h"}
# A port's top file settles these, by defining them or not.
KINDS_OF_PORT = {"TAGHEAP_EMBEDDED", "TAGHEAP_FOR_FREERTOS", "TAGHEAP_MAY_GROW", "__cplusplus"}
TRUSTED_MARK = "/* Trusted: the proofs assume its contract. */"
COLUMNS = 100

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
    return f"\n/* ---- {header}: Its declarations. The file itself explains them. */\n{text}"


def with_marks(file: Path, text: str) -> str:
    """Elsewhere, a trusted function's own comment says so."""
    if file.name != "trusted.h":
        return text
    return re.sub(r"^INLINE ", rf"{TRUSTED_MARK}\n\g<0>", text, flags=re.M)


def compact(text: str) -> str:
    """A function's brace goes on its first line, and so does a body of one short statement."""
    def on_one_line(function: re.Match[str]) -> str:
        line = f"{function[1]} {{ {function[2]} }}"
        return line if len(line) <= COLUMNS else function[0]

    text = re.sub(r"\)\n\{$", ") {", text, flags=re.M)
    return re.sub(r"^(\w.*\)) \{\n    (\S.*;)\n\}$", on_one_line, text, flags=re.M)


def settled(lines: list[str], known: dict[str, bool]) -> list[str]:
    """Without the #ifdef and #ifndef whose names are `known`, or the branches that they skip."""
    kept = []
    branches: list[bool | None] = []  # whether each open one is taken; None if it is not settled
    for line in lines:
        test = re.match(r"#if(n?)def (\w+)", line)
        if test and test[2] in known:
            branches.append(known[test[2]] != bool(test[1]))
            continue
        if line.startswith("#if"):
            branches.append(None)
        elif line.startswith("#elif") and branches[-1] is not None:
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
        lines = settled((without_guard(text) if is_part else text).splitlines(), self.known)
        # A part comes whole, after the headers that it includes before any code of its own.
        for line in lines if is_part else []:
            if header := self.included(file, line):
                self.include(header)
            elif line and not line.startswith(("/*", " *")):
                break
        if is_part and not re.sub(r"/\*.*?\*/|#include \S+", "", "".join(lines)):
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
    text = compact(re.sub(r"\n{3,}", "\n\n", "\n".join([joiner.heading(), *joiner.lines, ""])))
    return re.sub(r"^(/\* ---- (?:(?!\*/).)*\*/\n)\n(?=[^/])", r"\1", text, flags=re.S | re.M)


def parts_of(source: Path) -> list[Path]:
    joiner = Joiner(source)
    joiner.copy(source)
    return [source, *joiner.copied]


if __name__ == "__main__":
    if sys.argv[1] == "--parts":
        print(*parts_of(Path(sys.argv[2])))
    else:
        sys.stdout.write(join([Path(name) for name in sys.argv[1:]]))
