"""What one run of the proofs is asked to do. docs/proofs.md describes each setting."""
import os
from dataclasses import dataclass
from pathlib import Path

PORTS = Path("proofs/ports")


class Refusal(Exception):
    """The run has no verdict to give, for the reason in the message."""


@dataclass(frozen=True)
class Settings:
    proofs: list[str]  # each is the name of a file in proofs/, without ".c"
    functions: list[str]  # empty for all
    machine: str
    alignment: str
    smoke: bool
    only_public: bool
    jobs: int
    timeout: int
    cache: Path

    @property
    def workers(self) -> int:
        """WP sleeps between its polls of the provers, so one run a core would leave cores idle."""
        return self.jobs * 3 // 2

    @property
    def is_whole(self) -> bool:
        everything = {"correct", "contained", *(f"ports/{file.stem}" for file in PORTS.glob("*.c"))}
        is_narrowed = self.smoke or self.only_public or self.functions
        return not is_narrowed and set(self.proofs) == everything

    @property
    def out(self) -> Path:
        name = f"{self.machine}-{self.alignment}{'-smoke' if self.smoke else ''}"
        return Path("build/proof", name).resolve()


def is_port(proof: str) -> bool:
    return proof.startswith("ports/")


def base_of(proof: str) -> str:
    """The proof of the library on which a proof rests, or which it is."""
    return "correct" if proof == "correct" or proof.startswith("ports/intact") else "contained"


def setting(name: str, default: str) -> str:
    return os.environ.get(name) or default


def choice(name: str, default: str, *others: str) -> str:
    value = setting(name, default)
    if value != default and value not in others:
        raise Refusal(f"{name} must be {' or '.join((default, *others))}, not '{value}'")
    return value


def number(name: str, default: int) -> int:
    value = setting(name, str(default))
    if not value.isdecimal() or int(value) == 0:
        raise Refusal(f"{name} must be a whole number above 0, not '{value}'")
    return int(value)


def proofs_called(name: str) -> list[str]:
    if name in ("correct", "contained"):
        return [name]
    if name != "ports":
        raise Refusal(f"PROOF must be correct, contained or ports, not '{name}'")
    pattern = setting("PORT", "*")
    ports = sorted(f"ports/{file.stem}" for file in PORTS.glob(f"{pattern}.c"))
    if not ports:
        raise Refusal(f"PORT must name a file in proofs/ports/, and there is no {pattern}.c")
    return ports


def from_environment() -> Settings:
    names = dict.fromkeys(setting("PROOF", "correct contained ports").split())
    return Settings(
        proofs=[proof for name in names for proof in proofs_called(name)],
        functions=setting("FUNCTION", "").replace(",", " ").split(),
        machine=choice("MACHINE", "x86_64", "x86_32"),
        alignment=choice("ALIGNMENT", "16", "8"),
        smoke=bool(setting("SMOKE", "")),
        only_public=choice("ONLY", "all", "public") == "public",
        jobs=number("JOBS", os.cpu_count() or 1),
        # The provers' budgets are steps, in why3.conf.in. This ends one that has stopped counting.
        timeout=number("TIMEOUT", 300),
        cache=Path(setting("CACHE", "build/proof-cache")).resolve(),
    )
