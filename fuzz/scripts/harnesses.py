"""The harnesses, and which of them a saved input belongs to."""
import os
from pathlib import Path

# These share one encoding, whose header names the harness. Each is built at both alignments.
HEAP = ["calls", "damage", "mistakes"]
ALIGNMENTS = ["16", "8"]
STANDALONE = sorted(file.stem for file in Path("fuzz/harnesses/standalone").glob("*.c"))
ALL = HEAP + STANDALONE


class BadSetting(Exception):
    pass


def chosen() -> list[str]:
    name = os.environ.get("HARNESS", "")
    if name and name not in ALL:
        raise BadSetting(f"there is no harness called '{name}'. There are: {' '.join(ALL)}")
    return [name] if name else ALL


def fuzzers_of(harness: str) -> list[str]:
    return [f"{harness}-{alignment}" for alignment in ALIGNMENTS] if harness in HEAP else [harness]


def harness_of(fuzzer: str) -> str:
    return fuzzer.partition("-")[0]


def named_by(path: Path) -> str:
    """The harness that an input's name starts with, or whose folder it is in. It may be empty."""
    return next((name for name in (harness_of(path.name), path.parent.name) if name in ALL), "")


def number(name: str, default: int) -> int:
    value = os.environ.get(name) or str(default)
    if not value.isdecimal() or int(value) == 0:
        raise BadSetting(f"{name} must be a whole number above 0, not '{value}'")
    return int(value)
