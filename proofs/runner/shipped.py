"""Shows that what `make dist` ships is what the proofs load: every line, and the same tokens."""
import re
import shutil
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

from tables import rows_of
from workspace import INCLUDES, Workspace, output_of

EXCEPTIONS = Path("proofs/unloaded.txt")
TOKEN = re.compile(r'''"(?:\\.|[^"\\])*"|\w+|[-+*/%&|^<>=!]+|\S''')
BRANCH = re.compile(r"#\s*(if|elif|else|endif)")

EVERY_OPTION = ["-O2", "-DTAGHEAP_DEBUG", "-DTAGHEAP_BANKS", "-DTAGHEAP_FREERTOS_MALLOC"]
BUILDS: list[list[str]] = [
    [], ["-Os", "-D__NEWLIB__"], ["-D__NEWLIB__", *EVERY_OPTION],
    ["-D__PICOLIBC__", "-DconfigTOTAL_HEAP_SIZE=4096", *EVERY_OPTION],
    ["-DTAGHEAP_NO_LIBC", "-DTAGHEAP_HEAP_BYTES=4096"]]
SOURCES = ["src/tagheap.c", "ports/tagheap_malloc.c", "ports/heap_tagheap.c"]


def join(copy: Path, *arguments: str) -> str:
    return output_of([sys.executable, "mk/dist/join.py", *arguments], copy)


def changed_tokens(workspace: Workspace) -> Iterator[str]:
    copy = workspace.out / "correct"
    for source in SOURCES:
        joined = join(copy, source)
        for build in BUILDS:
            preprocess = ["gcc", "-E", "-P", "-w", *INCLUDES, *build, "-x", "c"]
            if (TOKEN.findall(output_of([*preprocess, "-"], copy, joined))
                    != TOKEN.findall(output_of([*preprocess, source], copy))):
                yield f"`make dist` changes the tokens of {source}, given {' '.join(build)}"


def statements(text: str) -> Iterator[tuple[int, str]]:
    """Each directive or line of code with its number. One that must go on is joined to the next."""
    text = re.sub(r"/\*.*?\*/|//[^\n]*", lambda found: "\n" * found[0].count("\n"), text,
                  flags=re.S)
    start, so_far = 0, ""
    for number, line in enumerate(text.splitlines(), 1):
        start, so_far = start if so_far else number, f"{so_far} {line.strip()}".strip()
        if so_far and not so_far.endswith(("\\", ",", "&", "|")):
            yield start, so_far
            so_far = ""


def branches(text: str) -> dict[int, list[tuple[int, str]]]:
    """What each branch of the preprocessor holds, by its first line. The whole file is branch 0."""
    found: dict[int, list[tuple[int, str]]] = {0: []}
    open_ones = [0]
    for number, statement in statements(text):
        directive = BRANCH.match(statement)
        if directive and directive[1] != "if":
            open_ones.pop()
        if directive and directive[1] != "endif":
            open_ones.append(number)
            found[number] = []
        if not directive and not re.match(r"#\s*(include|error|undef|pragma|define \w+_H$)",
                                          statement):
            found[open_ones[-1]].append((number, statement))
    return found


def with_markers(text: str, file: str) -> str:
    """The preprocessor then prints the name of each branch that it takes."""
    lines = [""] + text.splitlines()
    for start in branches(text):
        end = start
        while lines[end].endswith("\\"):
            end += 1
        closing = " */" * (lines[end].count("/*") > lines[end].count("*/"))
        lines[end] += f"{closing}\n#pragma taken {file} {start}\n{'/*' * bool(closing)}"
    return "\n".join(lines)


def without_spaces(text: str) -> str:
    return "".join(text.split())


def unloaded_lines(workspace: Workspace) -> Iterator[str]:
    copy, marked = workspace.out / "correct", workspace.out / "marked"
    shutil.copytree(copy, marked)
    files = sorted({file for source in SOURCES for file in join(copy, "--parts", source).split()})
    texts = {file: (copy / file).read_text() for file in files}
    for file, text in texts.items():
        (marked / file).write_text(with_markers(text, file))
    taken: set[tuple[str, int]] = set()
    for top in (*marked.glob("proofs/*.c"), *marked.glob("proofs/ports/*.c")):
        said = output_of(["gcc", "-E", "-P", "-w", *INCLUDES, *workspace.defines(), str(top)],
                         marked)
        found = [(file, int(line)) for file, line in re.findall(r"#pragma taken (\S+) (\d+)", said)]
        # A platform's proof proves only the platform, so what else it loads does not count.
        is_platform = ("ports/platform/platform.h", 0) in found and not any(
            file.startswith("ports/api/") for file, _ in found)
        taken |= {(file, line) for file, line in found
                  if file.startswith("ports/platform/") or not is_platform}
    shipped = without_spaces("".join(statement for source in SOURCES
                                     for _, statement in statements(join(copy, source))))
    allowed = [(file, " ".join(pattern)) for file, *pattern in rows_of(EXCEPTIONS)]
    for file, text in texts.items():
        # `make dist` leaves out the branches that are for another kind of port.
        lines = [f"{file}:{number}: no proof loads this, but a build may: {statement}"
                 for start, held in branches(text).items()
                 if held and without_spaces(held[0][1]) in shipped and (file, start) not in taken
                 for number, statement in held
                 if not any(fnmatchcase(file, files) and fnmatchcase(statement, pattern)
                            for files, pattern in allowed)]
        if lines and (file, str(len(lines))) not in allowed:
            yield from [*lines, f"{file} has {len(lines)} such lines; see {EXCEPTIONS}"]


def objections(workspace: Workspace) -> list[str]:
    return [*changed_tokens(workspace), *unloaded_lines(workspace)]
