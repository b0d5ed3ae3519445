"""crash.py repro|minimize, for the input in $CRASH and the library or its mutant $MUTANT.

With no $CRASH, repro replays the corpus. Any bytes are an input of any harness. So if one does not
fail in the harness that its name suggests, the others are tried, unless $HARNESS names one.
"""
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Union

import harnesses
from harnesses import ALIGNMENTS, HEAP, STANDALONE, BadSetting

MUTANT = os.environ.get("MUTANT", "")
BUGS = Path("corpus/bugs")
REFUSED = 2  # the status of the heap's repro for what is none of its inputs


def memory_limit() -> int:
    return harnesses.number("MEMORY_MB", 2048)


def limits(seconds: int = 2) -> list[str]:
    """A time-out or a lack of memory shows only under limits. None is looser than `make fuzz`'s."""
    return [f"-timeout={seconds}", f"-rss_limit_mb={memory_limit()}"]


def run(command: list[str], **settings: str) -> tuple[int, str]:
    done = subprocess.run(command, env={**os.environ, **settings}, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace")
    return done.returncode, done.stdout


@dataclass(frozen=True)
class HeapReplayer:
    """It reads from an input's header which of the heap's harnesses to run."""
    repro: str
    fuzzers: str
    alignment: str

    def owns(self, harness: str) -> bool:
        return harness in HEAP

    def call(self, *arguments: str) -> tuple[int, str]:
        limit = f"max_allocation_size_mb={memory_limit()}:hard_rss_limit_mb={memory_limit()}"
        return run([self.repro, *arguments],
                   ASAN_OPTIONS=f"{limit}:{os.environ.get('ASAN_OPTIONS', '')}")

    def passes(self, inputs: list[Path]) -> bool:
        return self.call(*(str(path) for path in inputs if path.parent != BUGS), "--of-any-harness",
                         *(str(path) for path in inputs if path.parent == BUGS))[0] == 0

    def explain(self, path: Path) -> tuple[int, str]:
        return self.call("--explain", str(path))

    def fuzzer(self, path: Path) -> Path:
        harness = self.call("--harness", str(path))[1].strip()
        return Path(self.fuzzers, f"{harness}-{self.alignment}")


@dataclass(frozen=True)
class StandaloneReplayer:
    program: Path

    def owns(self, harness: str) -> bool:
        return harness == self.program.name

    def command(self, inputs: list[Path], seconds: int) -> list[str]:
        return [str(self.program), *limits(seconds), "-exact_artifact_path=/dev/null",
                *(str(path.absolute()) for path in inputs)]

    def passes(self, inputs: list[Path]) -> bool:
        return run(self.command(inputs, 10))[0] == 0

    def explain(self, path: Path) -> tuple[int, str]:
        """The harness prints each call before it makes it, so the last is the one that failed."""
        status, said = run(self.command([path], 2), TAGHEAP_LIST_CALLS="1")
        calls = re.findall(r"^ {0,3}(\d+)  (\w.*)", said, re.M)
        said = re.sub(r"^( {0,3}\d+  .*)\n +->", r"\1 ->", said, flags=re.M)
        said = re.sub(r"^(INFO:|Running:|Executed |\*\*\*|.*: Running 1 inputs).*\n", "", said,
                      flags=re.M)
        claim = re.search(r"^Not true.*", said, re.M)
        summary = re.search(r"^SUMMARY: (.*)", said, re.M)
        if claim:  # what follows is only the abort that it leads to
            said = said[:claim.start()]
        cause = claim[0] if claim else summary[1] if summary else "see above"
        where = "Failed at call {}: {}".format(*calls[-1]) if calls else "Failed:"
        return int(status != 0), (
            f"Calls in {path}, in the {self.program.name} harness:\n{said.strip(chr(10))}\n\n"
            + (f"{where}\n  {cause}\n" if status != 0 else "No failure.\n"))

    def fuzzer(self, path: Path) -> Path:
        return self.program


Replayer = Union[HeapReplayer, StandaloneReplayer]


def replayers() -> list[Replayer]:
    if MUTANT:
        folder = Path("build/mutants", MUTANT)
        if subprocess.run(["proofs/mutants.sh", "build", MUTANT]).returncode != 0:
            sys.exit(2)
        every: list[Replayer] = [StandaloneReplayer(folder / name) for name in STANDALONE
                                 if (folder / name).exists()]
        every = every or [HeapReplayer(f"{folder}/repro", str(folder), "16")]
    else:
        every = [*(HeapReplayer(f"build/asan-{each}/repro", "build/fuzz", each)
                   for each in ALIGNMENTS),
                 *(StandaloneReplayer(Path("build/fuzz", name)) for name in STANDALONE)]
    chosen = [replayer for replayer in every if any(map(replayer.owns, harnesses.chosen()))]
    if not chosen:
        raise BadSetting(f"the mutant {MUTANT} is not built for that harness")
    return chosen


def replay_corpus() -> int:
    """Every harness replays corpus/bugs, so that a file's name there cannot lose it."""
    replayed = set()
    for replayer in replayers():
        inputs = [path for name in filter(replayer.owns, harnesses.chosen())
                  for path in sorted(Path("corpus", name).glob("*"))]
        inputs += sorted(BUGS.glob("*"))
        replayed |= set(inputs)
        if inputs and not replayer.passes(inputs):
            culprit = next((path for path in inputs if not replayer.passes([path])), None)
            print(replayer.explain(culprit)[1] if culprit else
                  f"{replayer.fuzzer(inputs[0])} fails on its corpus, but on no one input alone.")
            return 1
    print(f"{len(replayed)} inputs replayed, none failed")
    return 0 if replayed else 1


def explain(path: Path) -> tuple[Replayer, int, str]:
    """In the first harness in which it fails, or else in the likeliest."""
    named = harnesses.named_by(path)
    tried = []
    for replayer in sorted(replayers(), key=lambda each: not each.owns(named)):
        status, said = replayer.explain(path)
        tried.append((replayer, status, said))
        if status not in (0, REFUSED):
            return tried[-1]
    return tried[0]


def reproduce(path: Path) -> int:
    _, status, said = explain(path)
    print(said, end="", file=sys.stderr if status == REFUSED else sys.stdout)
    if status == REFUSED:
        print("If it is another harness's, name that with HARNESS=.", file=sys.stderr)
    return status if status in (0, REFUSED) else 1


def minimize(path: Path) -> int:
    replayer, status, _ = explain(path)
    if status in (0, REFUSED):
        print(f"{path} does not fail, so there is nothing to minimise", file=sys.stderr)
        return 1
    fuzzer = replayer.fuzzer(path)
    prefix = f"{harnesses.harness_of(fuzzer.name)}-"
    name = re.sub(r"[^A-Za-z0-9._-]", "_", path.name)  # libFuzzer hands it to a shell, unquoted
    small = Path("build/crashes", f"{prefix}{name.removeprefix(prefix)}.min")
    start = small.with_name(f"{small.name}.in")
    small.parent.mkdir(parents=True, exist_ok=True)
    for copy in (small, start):
        shutil.copyfile(path, copy)
    with subprocess.Popen([fuzzer, "-minimize_crash=1", "-runs=30000", *limits(),
                           f"-exact_artifact_path={small}", start], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace") as process:
        for line in process.stdout or []:
            if step := re.match(r"CRASH_MIN: minimizing crash input.*\((.*)\)$", line):
                print(f"  {step[1]}", flush=True)
    start.unlink()
    print(f"From {path.stat().st_size} bytes to {small.stat().st_size}. To see what it does:\n"
          f"  make repro CRASH={small}{f' MUTANT={MUTANT}' if MUTANT else ''}")
    return 0


def main(action: str) -> int:
    crash = os.environ.get("CRASH", "")
    if not crash and action == "repro":
        return replay_corpus()
    if not Path(crash).is_file():
        raise BadSetting("CRASH must name a saved input"
                         + (f", and {crash} is not a file" if crash else ""))
    return (minimize if action == "minimize" else reproduce)(Path(crash))


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1]))
    except BadSetting as problem:
        print(problem, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
