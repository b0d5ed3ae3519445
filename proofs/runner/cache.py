"""Remembers which functions are proved, under a key of all that each proof rests on."""
import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Optional

import provers
from batch import LEMMAS, Verdict, wp_options
from program import Program
from workspace import Workspace

# These make a verdict. The rest of the runner chooses, checks and prints, and does so in every run.
VERDICT_MAKERS = ["batch.py", "cache.py", "program.py", "reports.py", "workspace.py"]


def digest(parts: Iterable[bytes]) -> bytes:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).digest()


class Cache:
    def __init__(self, workspace: Workspace) -> None:
        self.settings = workspace.settings
        self.settings.cache.mkdir(parents=True, exist_ok=True)
        ours = workspace.out / "correct/proofs"
        files = [*provers.files(), ours / "why3.conf.in", ours / "lean.gen",
                 *map(Path(__file__).with_name, VERDICT_MAKERS)]
        self.tools = digest([*(file.read_bytes() for file in files),
                             *map(str.encode, workspace.parsing_options())])

    def path(self, program: Program, function: str) -> Path:
        """WP proves a function from its own body and the others' contracts, never their bodies."""
        body = "" if function == LEMMAS else program.functions[function].body
        texts = (program.proof, program.context, function, body,
                 *wp_options(self.settings, program, function))
        return self.settings.cache / digest([self.tools, *map(str.encode, texts)]).hex()

    def recall(self, program: Program, function: str) -> Optional[Verdict]:
        try:
            saved = json.loads(self.path(program, function).read_text())
            return Verdict(int(saved["goals"]), int(saved["goals"]), float(saved["slowest"]))
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def remember(self, program: Program, function: str, verdict: Verdict) -> None:
        """An open goal is never remembered, and nor is a smoke test."""
        if not verdict.open and not self.settings.smoke:
            path = self.path(program, function)
            draft = path.with_suffix(f".{os.getpid()}")
            draft.write_text(json.dumps({"goals": verdict.total, "slowest": verdict.slowest}))
            draft.replace(path)
