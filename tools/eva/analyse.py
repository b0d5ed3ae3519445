"""Runs Eva on the C files in $ANALYSED and the model. `make analyse` calls this from the root.

The exit status is 1 on an alarm, and 2 with no verdict. docs/analysing.md has the settings.
"""
import os
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

import blind_spots
from log import MODEL, read_log

# Eva keeps apart the cases in which a request failed and succeeded, and the blocks from one line.
EVA = ["-eva", "-eva-slevel", "20000", "-eva-split-return", "full", "-eva-mlevel", "64",
       "-eva-split-limit", "256", "-eva-unroll-recursive-calls", "32", "-eva-no-results",
       "-eva-no-print", "-eva-print-callstacks", "-eva-msg-key=-initial-state,-malloc"]


def setting(name: str, default: str = "") -> str:
    return os.environ.get(name) or default


def refuse(reason: str) -> NoReturn:
    print(f"analyse: {reason}", file=sys.stderr)
    sys.exit(2)


def program_files() -> list[str]:
    named = setting("ANALYSED") or refuse("name the program, as in: make analyse FILE=app.c")
    files = [named] if os.path.exists(named) else named.split()
    for file in files:
        if not os.path.isfile(file) or not os.access(file, os.R_OK):
            refuse(f"cannot read the file '{file}'")
        if "," in file:
            refuse(f"Frama-C cannot take a path with a comma: '{file}'")
    return [f"./{file}" if file.startswith("-") else file for file in files]


def frama_c(files: list[str]) -> list[str]:
    # Frama-C 25 cannot parse _Alignas, and Eva has no use for it. It splits arguments at commas.
    flags = (f"-Ibuild/dist -DTAGHEAP_ALIGNMENT={setting('ALIGNMENT', '16')} '-D_Alignas(x)=' "
             + setting("CPPFLAGS").replace(",", "\\,"))
    return ["frama-c", "-c11", "-machdep", f"gcc_{setting('MACHINE', 'x86_64')}", "-no-unicode",
            "-main", setting("MAIN", "main"), f"-cpp-extra-args={flags}", *files]


def output_of(command: list[str]) -> str:
    return subprocess.run(command, capture_output=True, text=True, errors="replace").stdout


def main() -> int:
    files, log = program_files(), Path(setting("LOG", "build/analyse.log"))
    limit = setting("TIMEOUT", "600")
    # With only their contracts, Eva would forget what strcpy and its kin write.
    strings = f"{output_of(['frama-c', '-print-share-path']).strip()}/libc/string.c"
    with log.open("w") as file:
        status = subprocess.run(["timeout", limit, *frama_c([*files, MODEL, strings]), *EVA,
                                 *setting("EVA").split()], stdout=file, stderr=file).returncode
    found = read_log(log.read_text(errors="replace"))
    if found.is_finished:
        program = output_of([*frama_c(files), "-print", "-print-libc"])
        found.gaps += blind_spots.unbounded_writes(program, found.specified_calls)
        found.gaps += blind_spots.comparisons_with_a_region(program)
    for line in dict.fromkeys(found.alarms + found.gaps):
        print(line)
    if status == 124:
        print(f"No verdict: Eva did not finish in {limit} s. "
              "Raise TIMEOUT, or analyse less at once.")
    elif status != 0 or not found.is_finished or found.gaps:
        print(f"No verdict: Eva could not analyse the whole program. Its log is {log}.")
    else:
        count = len(set(found.alarms))
        print({0: "No alarm.", 1: "1 alarm."}.get(count, f"{count} alarms."))
        return int(count != 0)
    return 2


if __name__ == "__main__":
    sys.exit(main())
