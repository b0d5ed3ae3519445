"""The preconditions that docs/preconditions.md gives to the public functions."""
import re
from dataclasses import dataclass
from pathlib import Path

from tables import matches

PAGE = Path("docs/preconditions.md")


@dataclass(frozen=True)
class Documented:
    proofs: list[str]
    functions: list[str]
    conditions: set[str]


def conditions_in(clause: str) -> set[str]:
    """The parts of a conjunction, without the clause's name. Anything else is one condition."""
    clause = re.sub(r"^(\w+: )+", "", " ".join(clause.split()))
    outermost, depth = "", 0
    for character in clause:
        depth -= character in ")]}"
        outermost += character if depth == 0 else "_"
        depth += character in "([{"
    if re.search(r"==>|\|\||\^\^|[?;]", outermost):
        return {clause}
    cuts = [-4, *(found.start() for found in re.finditer(" && ", outermost)), len(clause)]
    return {clause[start + 4:end] for start, end in zip(cuts, cuts[1:])}


def read_page() -> list[Documented]:
    """Each entry is a comment "// PROOFS: FUNCTIONS" and then `requires` clauses, in a C block."""
    code = "".join(re.findall(r"^```c\n(.*?)^```", PAGE.read_text(), re.S | re.M))
    entries = []
    for comment, clauses in re.findall(r"((?:^//.*\n)+)((?:^[^/].*\n|^\n)+)", code, re.M):
        proofs, _, functions = comment.replace("//", "").partition(":")
        conditions = {condition for clause in re.split(r"^requires ", clauses, flags=re.M)[1:]
                      for condition in conditions_in(clause.strip().removesuffix(";"))}
        entries.append(Documented(proofs.split(), functions.split(), conditions))
    return entries


def undocumented(page: list[Documented], proof: str, function: str, clause: str) -> list[str]:
    given = {condition for entry in page for condition in entry.conditions
             if matches(proof, entry.proofs) and matches(function, entry.functions)}
    return sorted(conditions_in(clause) - given - {r"\true", "1 != 0"})  # C's `true`
