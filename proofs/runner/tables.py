"""Reads the data files beside the proofs."""
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path

from settings import Refusal


def rows_of(path: Path) -> list[list[str]]:
    """The words of each row. Each paragraph of rows must start with a comment that says why."""
    rows = []
    has_reason = False
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if line.startswith("#") or not line.strip():
            has_reason = line.startswith("#")
        elif has_reason:
            rows.append(line.split())
        else:
            raise Refusal(f"{path}:{number}: no comment above this row gives its reason")
    return rows


def matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)
