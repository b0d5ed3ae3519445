"""fuzz.py        runs every harness, or $HARNESS, for $FUZZ_SECONDS. Its finds stay under build/.
fuzz.py merge  copies the finds that reach new code into corpus/.
"""
import os
import re
import subprocess
import sys
import time
from itertools import cycle, islice
from pathlib import Path

import harnesses
from harnesses import HEAP, BadSetting, fuzzers_of, harness_of

BUILT = Path("build/fuzz")
SECONDS_BETWEEN_REPORTS = 15


def libfuzzer(fuzzer: str, *options: str) -> list[str]:
    harness = harness_of(fuzzer)
    for folder in (Path("build/crashes"), Path("corpus", harness), BUILT / "found" / harness):
        folder.mkdir(parents=True, exist_ok=True)
    return [str(BUILT / fuzzer), f"-artifact_prefix=build/crashes/{harness}-", *options]


class Run:
    """One process of libFuzzer. Those of one harness share what they find, through its folder."""

    def __init__(self, fuzzer: str, index: int, seconds: int) -> None:
        self.fuzzer, self.seconds = fuzzer, seconds
        self.log = BUILT / f"{fuzzer}.{index}.log"
        harness = harness_of(fuzzer)
        with self.log.open("w") as log:
            self.process = subprocess.Popen(libfuzzer(
                fuzzer, f"-max_total_time={seconds}", "-max_len=1028", "-len_control=20",
                "-timeout=10", "-entropic_scale_per_exec_time=1", "-print_final_stats=1",
                f"{BUILT}/found/{harness}", f"corpus/{harness}"), stdout=log, stderr=log)

    def last(self, pattern: str) -> int:
        with self.log.open("rb") as log:
            log.seek(max(0, self.log.stat().st_size - 100_000))
            return int([0, *re.findall(pattern, log.read().decode(errors="replace"), re.M)][-1])

    def edges(self) -> int:
        return self.last(r" cov: (\d+)")

    def inputs(self) -> int:
        """libFuzzer's own count includes inputs of another of the heap's harnesses."""
        return self.last(r"^harness ran (\d+)") or self.last(r"^#(\d+)")

    def calls(self) -> int:
        return self.last(r"^harness ran \d+ inputs and (\d+)")


def by_fuzzer(runs: list[Run]) -> dict[str, list[Run]]:
    return {run.fuzzer: [other for other in runs if other.fuzzer == run.fuzzer] for run in runs}


def explain_failure(run: Run) -> None:
    log = run.log.read_text(errors="replace")
    saved = re.search(r"Test unit written to (.*)", log)
    if not saved:
        print(f"{run.fuzzer} stopped without saving an input; see {run.log}")
        return
    cause = (re.search(r"^(Failed at|Not true|.*runtime error).*(\n[ A-Z].*){0,2}", log, re.M)
             or re.search(r"^SUMMARY.*", log, re.M))
    print(f"{cause[0] if cause else run.log}\n\nThe input is saved. To shrink it, and to see what "
          f"it does:\n  make minimize CRASH={saved[1]}\n  make repro CRASH={saved[1]}")


def watch(runs: list[Run]) -> bool:
    """Until all have ended. False if one has failed."""
    started = reported = time.monotonic()
    while True:
        statuses = [run.process.poll() for run in runs]
        for run, status in zip(runs, statuses):
            if status:
                explain_failure(run)
                return False
        if None not in statuses:
            return True
        time.sleep(0.1)
        if time.monotonic() - reported >= SECONDS_BETWEEN_REPORTS:
            reported = time.monotonic()
            print(f"  {reported - started:.0f} of {runs[0].seconds} s; edges reached: " + ", ".join(
                f"{name} {max(run.edges() for run in own)}"
                for name, own in by_fuzzer(runs).items()), flush=True)


def print_totals(runs: list[Run]) -> None:
    row = "  {:<14} {:>7} {:>10} {:>9} {:>12} {:>6}".format
    print(row("harness", "seconds", "inputs", "a second", "calls", "edges"))
    for name, own in by_fuzzer(runs).items():
        inputs = sum(run.inputs() for run in own)
        print(row(name, own[0].seconds, inputs, inputs // own[0].seconds,
                  sum(run.calls() for run in own) or "-", max(run.edges() for run in own)))
    calls = sum(run.calls() for run in runs)
    print(f"{sum(run.inputs() for run in runs)} inputs"
          + (f", with {calls} calls on the heap" if calls else "") + ", no crash")


def fuzz() -> int:
    seconds = harnesses.number("FUZZ_SECONDS", 60)
    jobs = harnesses.number("JOBS", os.cpu_count() or 1)
    chosen = harnesses.chosen()
    # The heap's harnesses have every core for the first half of the time.
    turns = [(chosen, seconds)] if len(chosen) == 1 else [
        (HEAP, seconds - seconds // 2), (harnesses.STANDALONE, max(1, seconds // 2))]
    runs: list[Run] = []
    try:
        for names, share in turns:
            print(f"Fuzzing {' '.join(names)} for {share} s", flush=True)
            fuzzers = [fuzzer for name in names for fuzzer in fuzzers_of(name)]
            first = len(runs)
            for index, fuzzer in enumerate(islice(cycle(fuzzers), max(jobs, len(fuzzers)))):
                runs.append(Run(fuzzer, index, share))
            if not watch(runs[first:]):
                return 1
    finally:
        for run in runs:
            run.process.kill()
    print_totals(runs)
    return 0


def merge() -> int:
    for harness in harnesses.chosen():
        for fuzzer in fuzzers_of(harness):
            done = subprocess.run(libfuzzer(fuzzer, "-merge=1", "-use_counters=0",
                                            f"corpus/{harness}", f"{BUILT}/found/{harness}"),
                                  stderr=subprocess.PIPE, text=True, errors="replace")
            added = re.search(r".*new files.*", done.stderr)
            print(f"{fuzzer}: {added[0] if added else done.stderr}")
            if not added:
                return 1
        # An input of a version that does not exist yet would change its meaning when it does.
        for path in Path("corpus", harness).iterdir() if harness in HEAP else []:
            if subprocess.run(["build/asan-16/repro", "--harness", path],
                              capture_output=True).returncode != 0:
                path.unlink()
    return 0


if __name__ == "__main__":
    try:
        sys.exit(merge() if sys.argv[1:] == ["merge"] else fuzz())
    except BadSetting as problem:
        print(problem, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
