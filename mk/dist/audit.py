"""Writes build/audit: a drop-in cut down to one build, and a report. `make audit` calls this."""
import hashlib
import os
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import costs
from build import Build, Refusal, output_of
from join import join, parts_of
from outline import items_of
from prune import candidates

OUT = Path("build/audit")
CALLS = {"tagheap_malloc.c": ["malloc", "free"], "heap_tagheap.c": ["pvPortMalloc", "vPortFree"]}
FACTS = ["option_debug", "option_array", "option_sbrk", "option_freertos", "TAGHEAP_ALIGNMENT",
         "sizeof(void *)"]


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def commit() -> str:
    if not Path(".git").exists():
        return "an unknown commit"
    changed = output_of(["git", "status", "--porcelain", "src", "ports", "spec", "proofs", "mk"])
    name = output_of(["git", "rev-parse", "HEAD"]).strip()
    return f"commit {name}" + (", with changes that are not committed" if changed else "")


def has_passed(record: Path, source: Path) -> bool:
    """A whole `make prove` that passes records the checksum of every file that it read."""
    if not record.exists():
        return False
    proved = {Path(name): digest for digest, name in
              (line.split("  ", 1) for line in record.read_text().splitlines())}
    return set(parts_of(source)) <= set(proved) and all(
        file.exists() and checksum(file.read_bytes()) == digest for file, digest in proved.items())


def proof_status(facts: dict[str, int], source: Path) -> str:
    machine = {4: "x86_32", 8: "x86_64"}[facts["sizeof(void *)"]]
    alignment = facts["TAGHEAP_ALIGNMENT"]
    command = f"`make prove MACHINE={machine} ALIGNMENT={alignment}`"
    if has_passed(Path(f"build/proof/{machine}-{alignment}.passed"), source):
        return f"The proof has passed on this very text, by {command}."
    return f"**The proof has not passed on this text here.** Run {command}, and audit again."


def guarantees(facts: dict[str, int]) -> list[str]:
    """The rows of the two tables in docs/proofs.md, with whether each is for this build."""
    if facts["option_debug"]:
        on_intact_heap = "no: it is a debug build"
    elif not facts["option_array"] and not facts["option_sbrk"]:
        on_intact_heap = "no: the program names its own memory"
    else:
        on_intact_heap = "yes, in plain use"
    rows = ["| guarantee | clause | for this build |", "|---|---|---|"]
    manual = Path("docs/proofs.md").read_text()
    for heading, holds in (("on any bytes", "yes"), ("on an intact heap", on_intact_heap)):
        table = manual[manual.index(f"\n| {heading},"):].split("\n\n")[0].splitlines()[3:]
        rows += [f"| *{heading}* | | |", *(f"{row} {holds} |" for row in table)]
    return [*rows, "", "*Plain use* is one bank, no hook for running out, no call that cuts into "
            "another, and an `sbrk` whose pieces follow each other."]


def trusted(build: Build, text: str) -> list[str]:
    marked = [name for item in items_of(text) if item.is_function and "Trusted" in item.text
              for name in item.names]
    imports = re.findall(r"^ +[Uw] (\w+)$", build.tool("nm", str(build.object_of(text))), re.M)
    return [f"- These functions, which are marked in the file: {', '.join(marked)}.",
            f"- What the file imports, if the program has it: {', '.join(imports)}.",
            "- The compiler, the provers, WP's memory model and its model of the machine.",
            "- That the program meets docs/preconditions.md.", "",
            "docs/proofs.md says what is assumed of each, and what is not proved."]


def report(build: Build, source: Path, shipped: str, text: str) -> str:
    facts, calls = build.values_of(shipped, FACTS), CALLS[build.name]
    version = re.findall(r'#define TAGHEAP_VERSION "(.*)"', shipped)[0]
    compiler = output_of([*build.compiler, "--version"]).splitlines()[0]
    command = shlex.join([*build.compiler, *build.flags]).replace("\n", "\n    ")
    return "\n".join([
        f"# Audit of {build.name}", "", f"This is tagheap {version}, at {commit()}.", "",
        f"    {command}", f"    {compiler}", "",
        "| file | lines | SHA-256 |", "|---|---|---|",
        *(f"| {name} | {len(file.splitlines()):,} | {checksum(file.encode())} |"
          for name, file in (("as `make dist` ships it", shipped), ("beside this report", text))),
        "", "With that command, the two compile to the same machine code. A function that is "
        "declared and not defined is named only in code that this build cannot reach.",
        "", "## Guarantees", "", proof_status(facts, source), "", *guarantees(facts),
        "", "## What is trusted", "", *trusted(build, text),
        "", "## Cost", "",
        *(f"- {cost(build, shipped, calls)}" for cost in (costs.flash, costs.stack, costs.time)),
        ""])


def words_of(setting: str) -> list[str]:
    try:
        return shlex.split(os.environ[f"AUDIT_{setting}"])
    except ValueError as error:
        raise Refusal(f"cannot read {setting}: {error}") from None


def audit(scratch: Path) -> None:
    shutil.rmtree(OUT, ignore_errors=True)
    name = os.environ["AUDIT_DROP_IN"]
    if name not in CALLS:
        raise Refusal(f"DROP_IN must be {' or '.join(CALLS)}, not '{name}'")
    build = Build(name, words_of("CC"), words_of("CFLAGS") + words_of("OPTIONS"), scratch)
    source = Path("ports", name)
    shipped = join([source])
    machine_code = build.machine_code(shipped)
    text = next((each for each in candidates(build, shipped)
                 if build.machine_code(each) == machine_code), None)
    if text is None:
        raise Refusal("the shortened file does not compile to the same machine code")
    written = {name: text, "report.md": report(build, source, shipped, text)}
    OUT.mkdir(parents=True)
    for file, content in written.items():
        (OUT / file).write_text(content)
    print(f"Wrote {OUT}/report.md, and {OUT / name} with {len(text.splitlines()):,} lines.")


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as folder:
            audit(Path(folder))
    except Refusal as refusal:
        print(f"audit: {refusal}", file=sys.stderr)
        sys.exit(2)
