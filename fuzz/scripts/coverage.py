"""Replays the corpus in the builds of build/coverage, and says what it does not reach.

It fails below 100% of the lines or 98% of the branches in src/, or 94% of the lines in ports/.
"""
import json
import os
import re
import subprocess
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from harnesses import HEAP

OUT = Path("build/coverage")
Lines = Counter[tuple[str, int]]  # how often each line of each file has run


def inputs_in(*folders: str) -> list[str]:
    return [str(file) for folder in folders for file in sorted(Path("corpus", folder).iterdir())]


def profile(builds: list[str], arguments: list[str]) -> Path:
    for build in builds:
        done = subprocess.run([OUT / build, *arguments], capture_output=True, text=True,
                              env={**os.environ, "LLVM_PROFILE_FILE": f"{OUT / build}.raw"})
        if done.returncode != 0:
            sys.exit(f"coverage: {build} fails on the corpus:\n{done.stdout}{done.stderr[-2000:]}")
    merged = OUT / f"{builds[0]}.profile"
    subprocess.run(["llvm-profdata", "merge", *(f"{OUT / build}.raw" for build in builds),
                    "-o", merged], check=True)
    return merged


def export(merged: Path, folder: str, *options: str) -> str:
    return subprocess.check_output(["llvm-cov", "export", merged.with_suffix(""), *options,
                                    f"-instr-profile={merged}", folder], text=True)


def lines_in(merged: Path, folder: str) -> Lines:
    return Counter({(os.path.relpath(file), int(line)): int(count) for file, counts in
                    re.findall(r"^SF:(.*)\n((?:(?!SF:).*\n)*)",
                               export(merged, folder, "-format=lcov"), re.M)
                    for line, count in re.findall(r"^DA:(\d+),(\d+)", counts, re.M)})


@cache
def code_of(file: str) -> list[str]:
    """Its lines without comments, directives or lone braces, all of which llvm-cov may count."""
    text = re.sub(r"/\*.*?\*/|//[^\n]*|^#(?:[^\n]*\\\n)*[^\n]*",
                  lambda found: "\n" * found[0].count("\n"), Path(file).read_text(),
                  flags=re.S | re.M)
    return [line.strip(" {}") for line in text.splitlines()]


def percent_reached(folder: str, lines: Lines) -> float:
    code = {(file, line): text for file, line in sorted(lines) if (text := code_of(file)[line - 1])}
    missed = [f"  {file}:{line}: {text}" for (file, line), text in code.items()
              if not lines[file, line]]
    print(f"{folder}/: {len(code) - len(missed)} of {len(code)} lines"
          + ". Not reached:" * bool(missed), *missed, sep="\n")
    return 100 - 100 * len(missed) / len(code)


def main(port_harnesses: list[str]) -> int:
    inputs = [*inputs_in(*HEAP), "--of-any-harness", *inputs_in("bugs")]
    library = profile(["fast", "small"], inputs)
    in_src = percent_reached("src", lines_in(library, "src"))
    branches = json.loads(export(library, "src", "-summary-only"))["data"][0]["totals"]["branches"]
    print(f"src/: {branches['covered']} of {branches['count']} branches")
    ports: Lines = Counter()
    for harness in port_harnesses:
        ports.update(lines_in(profile([harness], inputs_in(harness)), "ports"))
    return int(percent_reached("ports", ports) < 94 or in_src < 100 or branches["percent"] < 98)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
