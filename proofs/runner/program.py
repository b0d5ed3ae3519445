"""All that Frama-C loads for one proof, cut into the functions' bodies and the rest."""
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import reports
from reports import Clause
from settings import Refusal
from workspace import Workspace

LITERAL = r'''"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\\n])+\''''
NOT_CODE = re.compile(LITERAL + r"|(/\*@\s*ghost\b)|/@.*?@/|/\*.*?\*/|\*/|^#[^\n]*", re.S | re.M)


@dataclass(frozen=True)
class Function:
    is_static: bool
    body: str  # with its annotations
    code: str  # without them, but with its ghost statements


def code_of(text: str) -> str:
    """Blanks all but C and ghost code, and leaves each character where it was."""
    return NOT_CODE.sub(lambda found: ("ghost" if found[1] else "").ljust(len(found[0])), text)


def declarations(code: str) -> Iterator[tuple[str, int, int]]:
    """Each one at the top level, with the start and end of its body if it defines a function."""
    start = depth = opened = 0
    for mark in re.finditer(r"[{};]", code):
        if mark[0] == "{" and depth == 0:
            opened = mark.start()
        depth += {"{": 1, "}": -1, ";": 0}[mark[0]]
        if depth == 0 and mark[0] == ";":
            yield code[start:mark.start()], 0, 0
            start = mark.end()
        elif depth == 0 and code[start:opened].rstrip().endswith(")"):
            yield code[start:opened], opened, mark.end()
            start = mark.end()


def declared_name(declaration: str) -> tuple[str, bool]:
    """And whether parameters follow it."""
    plain = re.sub(r"__attribute__\(\((?:[^()]|\([^()]*\))*\)\)|\[.*?\]", " ",
                   declaration.partition("=")[0], flags=re.S)
    plain = re.sub(r"\((?:[\s*]|const\b)*(\w+)\)(?=\s*\()", r" \1", plain)  # void (*name)(int)
    called = re.search(r"(\w+)\s*\(", plain)
    return (called[1], True) if called else (re.findall(r"\w+", plain)[-1], False)


class Program:
    def __init__(self, workspace: Workspace, proof: str) -> None:
        self.proof = proof
        stem = workspace.out / proof.replace("/", "-")
        log, text, csv, metrics, graph = (
            stem.with_suffix(suffix) for suffix in (".log", ".c", ".csv", ".json", ".dot"))
        if not workspace.run_frama_c(proof, [
                "-metrics", "-metrics-output", str(metrics), "-metrics-verbose", "0",
                "-cg", str(graph), "-cg-no-services", "-cg-no-function-pointers",
                "-report-untried", "-report-csv", str(csv),
                "-print", "-print-libc", "-ocode", str(text)], log):
            said = re.sub(r".*Warning: \n.*two contracts.*\n", "", log.read_text())
            raise Refusal(f"Frama-C cannot load proofs/{proof}.c:\n{said}")

        self.calls = reports.read_calls(graph)
        self.clauses: dict[str, list[Clause]] = defaultdict(list)
        for clause in reports.read_clauses(csv):
            # Frama-C's own contracts, for the compiler's built-ins, are none of ours.
            if not clause.file.startswith("FRAMAC_SHARE"):
                self.clauses[clause.function].append(clause)
        self.text = text.read_text()
        self.without_literals = re.sub(LITERAL, "", self.text)
        self.lemmas: list[str] = re.findall(r"[\s@]lemma (\w+)", self.without_literals)
        self.functions: dict[str, Function] = {}
        self.ghosts: set[str] = set()  # functions and variables
        self.ghost_variables: set[str] = set()
        self.initialisers = ""
        self.context = ""  # every type, declaration, definition and contract
        self.cut_up()
        unmatched = set(self.functions) ^ reports.read_defined_functions(metrics)
        if unmatched:
            raise Refusal(f"{text} and {metrics} disagree about {', '.join(sorted(unmatched))}")

    def cut_up(self) -> None:
        code = code_of(self.text)
        copied = 0
        for declaration, start, end in declarations(code):
            name, has_parameters = declared_name(declaration)
            words = declaration.split()
            if words[0] == "ghost":
                self.ghosts.add(name)
                if not has_parameters:
                    self.ghost_variables.add(name)
            self.initialisers += declaration.partition("=")[2] + ";"
            if start != end:
                self.functions[name] = Function("static" in words, self.text[start:end],
                                                code[start:end])
                self.context += self.text[copied:start]
                copied = end
        self.context += self.text[copied:]

    def file_of(self, function: str) -> str:
        """Where its contract stands."""
        clauses = sorted(self.clauses[function], key=lambda clause: "condition" not in clause.kind)
        return clauses[0].file if clauses else "?"
