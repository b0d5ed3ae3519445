"""Reads the reports that Frama-C writes for programs."""
import json
import re
from dataclasses import dataclass
from pathlib import Path

from settings import Refusal


@dataclass(frozen=True)
class Clause:
    """A row of -report-csv. At a call, a precondition's kind is "precondition of CALLEE"."""
    file: str
    line: int
    function: str
    kind: str
    status: str
    text: str


@dataclass(frozen=True)
class Event:
    """An entry of -report-classify: a warning, or a property that is not proved."""
    is_property: bool
    title: str
    text: str
    file: str
    line: int


@dataclass(frozen=True)
class Goals:
    """What -wp-report-json says of one property."""
    total: int
    valid: int
    is_broken: bool  # each prover that was asked failed to run


def read_clauses(path: Path) -> list[Clause]:
    header, *rows = re.split(r"\n(?! )", path.read_text().rstrip("\n"))  # a long text is folded
    clauses = []
    for row in rows:
        cells = row.split("\t", 6)
        if len(cells) != 7 or not cells[2].isdecimal():
            raise Refusal(f"{path} has a row that cannot be read: {row}")
        folder, file, line, function, kind, status, text = cells
        clauses.append(Clause(str(Path(folder, file)) if int(line) else "(built-in)", int(line),
                              function, kind, status, " ".join(text.split())))
    return clauses


def read_events(path: Path) -> list[Event]:
    return [Event(event["classid"].startswith("unclassified."), event["title"],
                  " ".join(event["descr"].split()), event.get("file", ""), event.get("line", 0))
            for event in json.loads(path.read_text())]


def all_failed(answers: dict[str, dict[str, int]]) -> bool:
    asked = [counts for prover, counts in answers.items() if prover not in ("qed", "wp:main")]
    return bool(asked) and all(counts.get("failed") == counts["total"] for counts in asked)


def read_goals(path: Path) -> dict[str, dict[str, Goals]]:
    """By function and then by property. The lemmas are under the empty name."""
    report = json.loads(path.read_text()) or {}
    sections = {**report.get("wp:axiomatics", {}), **report.get("wp:functions", {})}
    return {
        function: {name: Goals(answers["wp:main"]["total"], answers["wp:main"].get("valid", 0),
                               all_failed(answers))
                   for name, answers in section.items() if name != "wp:section"}
        for function, section in sections.items()}


def read_defined_functions(path: Path) -> set[str]:
    return {name for entry in json.loads(path.read_text())["defined-functions"] for name in entry}


def read_calls(path: Path) -> set[tuple[str, str]]:
    return set(re.findall(r'"?(\w+)"? -> "?(\w+)', path.read_text()))
