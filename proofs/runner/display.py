"""What a run prints: its progress, and then its results."""
import time

from batch import LEMMAS, Verdict
from program import Program

Results = dict[Program, dict[str, Verdict]]


class Progress:
    """Work is counted in guessed seconds, and the pace of the batches so far corrects them."""

    def __init__(self, functions: int, work: float, jobs: int) -> None:
        self.functions, self.work, self.jobs = functions, work, jobs
        self.functions_done, self.work_done, self.seconds_spent = 0, 0.0, 0.0
        self.shown_at = 0.0

    def advance(self, functions: int, work: float, seconds: float) -> None:
        self.functions_done += functions
        self.work_done += work
        self.seconds_spent += seconds

    def show(self) -> None:
        if time.monotonic() - self.shown_at < 10 or self.functions_done == self.functions:
            return
        self.shown_at = time.monotonic()
        pace = (self.seconds_spent + 100) / (self.work_done + 50)  # it starts at 2
        left = (self.work - self.work_done) * pace / self.jobs
        print(f"  {self.functions_done} of {self.functions} done, about "
              + (f"{left / 60:.0f} min" if left > 90 else f"{left + 1:.0f} s") + " left")


def table(results: Results) -> list[str]:
    rows = sorted((f"{program.proof}:{'' if name == LEMMAS else program.file_of(name)}", name,
                   verdict.proved, verdict.total, f"{verdict.slowest or '< 1'} s")
                  for program, verdicts in results.items() for name, verdict in verdicts.items())
    return ["{:<54} {:<28} {:>6} {:>6} {:>8}".format(*row)
            for row in [("proof:contract", "function", "proved", "goals", "slowest"), *rows]]


def failures(results: Results) -> list[str]:
    """The same goal is often open in several proofs, and is listed once."""
    proofs: dict[str, list[str]] = {}
    for program, verdicts in results.items():
        for verdict in verdicts.values():
            for goal in verdict.open:
                proofs.setdefault(goal, []).append(program.proof)
    return [f"{goal}\n    in {', '.join(dict.fromkeys(names))}" for goal, names in proofs.items()]


def slow_functions(results: Results) -> list[str]:
    return [f"A goal of {name} took {verdict.slowest} s in '{program.proof}', and may be flaky."
            for program, verdicts in results.items() for name, verdict in verdicts.items()
            if verdict.slowest > 5]
