"""Decides what must be proved, and refuses whatever else a proof would take on trust."""
import re
from collections.abc import Iterator
from pathlib import Path

import preconditions
from program import Program
from reports import Clause
from settings import is_port
from tables import matches, rows_of

INTERFACE = "ports/platform/interface.h"


def place(clause: Clause) -> str:
    return f"{clause.file}:{clause.line}"


class Gate:
    """A drop-in's proof rests on `base`, a proof of the library, which is its own base."""

    def __init__(self, program: Program, base: Program) -> None:
        self.program = program
        self.base = base
        self.trust = {name: files for name, *files in rows_of(Path("proofs/trusted.txt"))}
        self.trusted = set(filter(self.is_trusted, self.trust))
        self.inherited = {name for name in [*program.functions, *filter(program.clauses.get,
                                                                        program.clauses)]
                          if is_port(program.proof) and base.clauses[name]}
        self.interface = {name for name, clauses in program.clauses.items()
                          if any(clause.file == INTERFACE for clause in clauses)}
        # The shared code is proved with no platform, and each platform must supply all of this.
        self.supplied = set() if self.interface & set(program.functions) else self.interface
        self.to_prove = [name for name in program.functions
                         if name not in self.trusted | self.inherited]
        if program.proof.startswith("ports/intact"):
            wanted = self.promised_or_called()
            self.to_prove = [name for name in self.to_prove if name in wanted]

    def is_trusted(self, name: str) -> bool:
        """The name alone is not enough: it must be C, and have its contract where the list says."""
        clauses = self.program.clauses[name]
        return (name not in self.program.ghosts and bool(clauses)
                and all(matches(clause.file, self.trust[name]) for clause in clauses))

    def promised_or_called(self) -> set[str]:
        """A proof of an intact heap leaves the other functions to containment."""
        clauses = self.program.clauses
        wanted = {name for name in clauses
                  if any(clause.kind == "postcondition" for clause in clauses[name])}
        while more := {callee for caller, callee in self.program.calls
                       if caller in wanted and callee not in wanted and clauses[callee]}:
            wanted |= more
        return wanted

    def objections(self) -> list[str]:
        return [*self.assumptions(), *self.unchecked_contracts(), *self.changed_inheritance(),
                *self.changed_interface(), *self.guessed_effects(),
                *self.endless_functions(), *self.forged_ghost_state(), *self.new_preconditions()]

    def assumptions(self) -> Iterator[str]:
        text = self.program.without_literals
        for word in re.findall(r"[\s@](axiom|axiomatic|admit|inductive)\s", text):
            yield f"there is an {word}"
        # WP does not check that a recursive definition is well founded.
        for name, rest in re.findall(
                r"[\s@](?:predicate|logic\s[^({=]*?)[\s*]+(\w+)\s*[({=](.*?)\*/", text, re.S):
            if re.search(rf"(?<![\w.])(?<!->){name}\b", rest) and self.trust.get(name) != ["logic"]:
                yield f"{name} is defined by recursion"

    def unchecked_contracts(self) -> Iterator[str]:
        functions = self.program.functions
        called = {callee for caller, callee in self.program.calls if caller in self.to_prove}
        specified = {name for name, clauses in self.program.clauses.items() if clauses}
        for name in sorted((called | specified) - self.trusted - self.inherited - self.supplied):
            clauses = self.program.clauses[name]
            where = f"{place(clauses[0])}: " if clauses else ""
            if name in self.trust and clauses:
                yield (f"{where}{name} has a trusted name, but is ghost code or has a contract "
                       f"outside {' and '.join(self.trust[name])}")
            elif name not in functions:
                yield f"{where}{name} has no body"
            elif any(clause.status == "Considered valid" for clause in clauses):
                yield f"{where}{name} has a clause that is not checked"

    def guessed_effects(self) -> Iterator[str]:
        """Frama-C takes a function with no body and no `assigns` to write no variable. That can
        contradict its contract, and leave the code after a call dead."""
        for name, clauses in self.program.clauses.items():
            if (clauses and name not in self.program.functions
                    and not any(clause.kind == "assigns clause" for clause in clauses)):
                yield f"{place(clauses[0])}: {name} has neither a body nor an `assigns` clause"

    def changed_inheritance(self) -> Iterator[str]:
        """A drop-in may use a function of the library with more preconditions, and no other way."""
        for name in sorted(self.inherited):
            # ports/base/names.h gives the library's types a prefix.
            here = {(clause.kind, clause.text.replace("tagheap_own_", ""))
                    for clause in self.program.clauses[name]}
            proved = {(clause.kind, clause.text) for clause in self.base.clauses[name]}
            if any(kind != "precondition" for kind, _ in here - proved):
                yield f"{name} has a clause that the library's proof has not"
            if any(kind == "precondition" for kind, _ in proved - here):
                yield f"{name} lacks a precondition that the library's proof has"

    def changed_interface(self) -> Iterator[str]:
        for name in sorted(self.interface):
            for clause in self.program.clauses[name]:
                if clause.kind == "precondition" and clause.file != INTERFACE:
                    yield f"{place(clause)}: {name} has a precondition that {INTERFACE} has not"

    def endless_functions(self) -> Iterator[str]:
        """WP then demands `terminates \\true` of each, and so a variant of each loop and no
        recursion. It does not check that a variant's own relation is well founded."""
        for name, clauses in self.program.clauses.items():
            for clause in clauses:
                if clause.kind == "termination clause" and clause.text != r"\true":
                    yield f"{place(clause)}: {name} need not end: terminates {clause.text}"
        for found in re.finditer(r"[\s@](decreases\s[^;]*|loop variant\s[^;]*\sfor\s[^;]*)",
                                 self.program.without_literals):
            yield f"only a loop's integer variant may show that code ends, not '{found[1]}'"

    def forged_ghost_state(self) -> Iterator[str]:
        users = {name: who for name, *who in rows_of(Path("proofs/ghosts.txt"))}
        guarded = [name for name in sorted(self.program.ghost_variables | set(users))
                   if users.get(name) != ["*"]]
        if not guarded:
            return
        # To branch on a variable is not to change it.
        use = re.compile(rf"if \((?:! )?\w+\)|(?<![\w.])(?<!->)({'|'.join(guarded)})\b")
        pieces = {name: function.code for name, function in self.program.functions.items()}
        for user, code in {**pieces, "an initialiser": self.program.initialisers}.items():
            for name in use.findall(code):
                if name and user not in users.get(name, []):
                    yield f"{user} uses the ghost {name}, which proofs/ghosts.txt does not allow it"

    def is_public(self, name: str) -> bool:
        """Whether code that no proof sees can call it, so that nothing checks its preconditions."""
        program = self.program
        callers = {caller for caller, callee in program.calls if callee == name}
        return (name not in program.ghosts and not program.file_of(name).startswith("proofs/client")
                and (not program.functions[name].is_static
                     or bool(callers) and callers <= self.trusted))

    def new_preconditions(self) -> Iterator[str]:
        page = preconditions.read_page()
        for name in filter(self.is_public, self.to_prove):
            for clause in self.program.clauses[name]:
                if clause.kind == "precondition":
                    for text in preconditions.undocumented(page, self.program.proof, name,
                                                           clause.text):
                        yield (f"{place(clause)}: {name} requires {text}, "
                               f"which {preconditions.PAGE} does not give")
