"""WP's smoke tests, each of which fails if `false` can be proved at some point of a function."""
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from program import Program
from settings import Refusal
from tables import matches, rows_of

EXEMPTIONS = Path("proofs/smoke.txt")


@cache
def exemptions() -> list[list[str]]:
    rows = rows_of(EXEMPTIONS)
    for row in rows:
        if len(row) < 4 or row[2] not in ("dead-code", "dead-call", "one-live-call"):
            raise Refusal(f"{EXEMPTIONS} has a row that cannot be read: {' '.join(row)}")
    return rows


def is_exempt(program: Program, function: str, kind: str, name: str) -> bool:
    return any(matches(program.proof, proofs.split(",")) and row_kind == kind
               and matches(program.file_of(function), files.split(",")) and matches(name, names)
               for proofs, files, row_kind, *names in exemptions())


def wp_options(program: Program, function: str) -> tuple[str, ...]:
    return ("-wp-smoke-tests",
            "-wp-prop=-@requires,-@assigns,-@ensures,-@assert,-@invariant,-@variant,-@terminates",
            "-wp-no-smoke-dead-code" if is_exempt(program, function, "dead-code", function)
            else "-wp-smoke-dead-local-init")


def callee_of(test: str) -> str:
    """Empty unless it tests that a call returns."""
    return test.partition("_wp_smoke_dead_call")[0] if "_wp_smoke_dead_call" in test else ""


def judged(program: Program,
           tests: dict[str, dict[str, bool]]) -> Iterator[tuple[str, str, bool]]:
    """Of the tests of each function: those that count, and whether each has passed."""
    live = {callee_of(test) for own in tests.values() for test, passed in own.items() if passed}
    for function, own in tests.items():
        for test, passed in own.items():
            callee = callee_of(test)
            if passed or not callee or not (
                    is_exempt(program, function, "dead-call", callee)
                    or callee in live and is_exempt(program, function, "one-live-call", callee)):
                yield function, re.sub(r"_s\d+$", "", test), passed
