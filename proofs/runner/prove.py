"""Runs Frama-C WP on the shipped sources. `make prove` calls this from the project's root.

The exit status is 0 if every goal is proved, 1 if one is open, and 2 if there is no verdict.
"""
import io
import os
import sys
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait

import display
import provers
import shipped
import smoke
from batch import LEMMAS, Batch, Verdict, wp_options
from cache import Cache
from display import Progress, Results
from gate import Gate
from program import Program
from settings import Refusal, Settings, base_of, from_environment, is_port
from workspace import Workspace

LOADING_SECONDS = 2
BATCH_SECONDS = 60


def load(workspace: Workspace, pool: Executor) -> list[Gate]:
    """With FUNCTION set, this loads only the proofs that may prove one of those functions."""
    wanted = set(workspace.settings.functions)
    programs: dict[str, Program] = {}

    def may_have(proof: str) -> bool:
        base = programs.get(base_of(proof))
        names = {name for name in wanted if base is None or not base.clauses[name]}
        return not wanted or bool(names and names & workspace.words_in(proof))

    def add(proofs: list[str]) -> None:
        proofs = [proof for proof in dict.fromkeys(proofs) if proof not in programs]
        programs.update(zip(proofs, pool.map(lambda proof: Program(workspace, proof), proofs)))

    asked = workspace.settings.proofs
    library = [proof for proof in asked if not is_port(proof) and may_have(proof)]
    if wanted:
        add(library)
    ports = [proof for proof in asked if is_port(proof) and may_have(proof)]
    add([*library, *map(base_of, ports), *ports])
    for base in sorted(set(programs) - set(library) - set(ports)):
        print(f"This run takes the proof '{base}' as given.")
    return [Gate(programs[proof], programs[base_of(proof)]) for proof in library + ports]


def choose(settings: Settings, gates: list[Gate]) -> dict[Program, list[str]]:
    chosen = {}
    unknown = set(settings.functions)
    for gate in gates:
        names = [name for name in gate.to_prove
                 if (name in settings.functions or not settings.functions)
                 and (gate.is_public(name) or not settings.only_public)]
        has_lemma = bool(set(settings.functions) & set(gate.program.lemmas))
        unknown -= {*names, *gate.program.lemmas}
        if gate.program.lemmas and not settings.smoke and (names or has_lemma):
            names.append(LEMMAS)
        chosen[gate.program] = names
    if unknown:
        raise Refusal(f"no proved function is called {', '.join(sorted(unknown))}")
    return chosen


def guessed_seconds(program: Program, function: str) -> float:
    if function == LEMMAS:
        return 2 * len(program.lemmas)
    per_line = 0.12 if base_of(program.proof) == "correct" else 0.06
    return per_line * (program.functions[function].body.count("\n") + 5)


def work_in(batch: Batch) -> float:
    return LOADING_SECONDS + sum(guessed_seconds(batch.program, name) for name in batch.functions)


def batches(settings: Settings, program: Program, names: list[str]) -> Iterator[Batch]:
    filling: dict[tuple[str, ...], Batch] = {}
    for name in names:
        options = wp_options(settings, program, name)
        if name == LEMMAS:
            yield Batch(program, options, [name])
            continue
        filling.setdefault(options, Batch(program, options, [])).functions.append(name)
        if work_in(filling[options]) >= BATCH_SECONDS:
            yield filling.pop(options)
    yield from filling.values()


def prove(workspace: Workspace, pool: Executor, chosen: dict[Program, list[str]]) -> Results:
    settings, cache = workspace.settings, Cache(workspace)
    results: Results = {}
    queue: list[Batch] = []
    for program, names in chosen.items():
        recalled = {name: cache.recall(program, name) for name in names}
        results[program] = {name: verdict for name, verdict in recalled.items() if verdict}
        queue += batches(settings, program, [name for name in names if not recalled[name]])
    stale = sum(len(batch.functions) for batch in queue)
    print(f"{'Smoke testing' if settings.smoke else 'Proving'} {stale} contracts; "
          f"{sum(map(len, results.values()))} more are proved already and have not changed")
    progress = Progress(stale, sum(map(work_in, queue)), min(settings.workers, len(queue)))

    def run(batch: Batch) -> tuple[Batch, dict[str, Verdict], float]:
        started = time.monotonic()
        verdicts = batch.run(workspace)
        for name, verdict in verdicts.items():
            cache.remember(batch.program, name, verdict)
        return batch, verdicts, time.monotonic() - started

    # The longest go first, so that every core is busy to the end.
    running = {pool.submit(run, batch) for batch in sorted(queue, key=work_in, reverse=True)}
    while running:
        progress.show()
        finished, running = wait(running, timeout=1, return_when=FIRST_COMPLETED)
        for batch, verdicts, seconds in (future.result() for future in finished):
            results[batch.program].update(verdicts)
            progress.advance(len(verdicts), work_in(batch), seconds)
    return results


def apply_smoke_exemptions(results: Results) -> None:
    for program, verdicts in results.items():
        tests = {name: verdict.smoke_tests for name, verdict in verdicts.items()}
        for verdict in verdicts.values():
            verdict.total = verdict.proved
        for name, test, passed in smoke.judged(program, tests):
            if not passed:
                verdicts[name].total += 1
                verdicts[name].open.append(f"{program.file_of(name)}: {name}: {test}")


def conclude(settings: Settings, results: Results) -> int:
    verdicts = [verdict for each in results.values() for verdict in each.values()]
    proved, total = sum(v.proved for v in verdicts), sum(v.total for v in verdicts)
    failures = display.failures(results)
    out = os.path.relpath(settings.out)
    said = display.slow_functions(results)
    if failures:
        said += ["", f"{'Failed smoke tests' if settings.smoke else 'Open goals'} "
                 f"(the logs are in {out}):", *failures, ""]
    if any(verdict.timed_out for verdict in verdicts):
        said.append("A prover ran out of time before steps, so an open goal may be true. "
                    "Try a larger TIMEOUT.")
    said.append(f"{proved} of {total} {'smoke tests passed' if settings.smoke else 'goals proved'}"
                + (", but not all is accounted for" if failures and proved == total else ""))
    table = display.table(results)
    (settings.out / "report").write_text("\n".join([*table, *said, ""]))
    print(*(table if settings.functions else [f"The table by function is in {out}/report."]),
          *said, sep="\n")
    return 1 if failures or total == 0 else 0


def main(pool: Executor, settings: Settings) -> int:
    if complaint := provers.complaint():
        raise Refusal(complaint)
    print(f"Loading the proofs for {settings.machine}, alignment {settings.alignment}")
    workspace = Workspace(settings)
    gates = load(workspace, pool)
    objections = [objection for gate in gates for objection in gate.objections()]
    # A file that no proof reads would promise something in vain.
    objections += [f"nothing includes {spec}" for spec in workspace.unread_specs()]
    if any(map(is_port, settings.proofs)):
        objections += shipped.objections(workspace)
    if objections:
        raise Refusal("\n  ".join(["the proofs would take these on trust:",
                                   *dict.fromkeys(objections)]))
    chosen = choose(settings, gates)
    if settings.functions:
        print("This run takes the contracts of all other functions as given.")
    results = prove(workspace, pool, chosen)
    if settings.smoke:
        apply_smoke_exemptions(results)
    status = conclude(settings, results)
    if status == 0 and settings.is_whole:
        workspace.record_pass()
    return status


def start() -> int:
    settings = from_environment()
    pool = ThreadPoolExecutor(settings.workers)
    try:
        return main(pool, settings)
    finally:
        pool.shutdown(cancel_futures=True)


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    try:
        sys.exit(start())
    except (Refusal, OSError) as refusal:
        print(f"prove: {refusal}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
