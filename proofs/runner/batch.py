"""One run of WP on some functions of one proof, and its verdict on each of them."""
import re
from dataclasses import dataclass, field
from pathlib import Path

import reports
import smoke
from program import Program
from reports import Clause, Event, Goals
from settings import Refusal, Settings, is_port
from workspace import Workspace

LEMMAS = "(lemmas)"  # a proof's lemmas are proved together, as if they were one function

# "Partially proven" rests on other clauses, each of which has goals of its own.
PROVED = {"Valid", "Partially proven"}
# These are a function's hypotheses. Its callers have the goals.
HYPOTHESES = {"precondition", "behavior assumption"}

# Any other warning may mean that something has no goal, and ends the run.
HARMLESS_WARNINGS = re.compile("|".join([
    r"Missing terminates clause for \w+, populates 'terminates \\true'",
    r"found two contracts .* Merging them",
    r"No 'assigns' specification for function",  # it is taken to write anything
    r"Missing assigns clause \(assigns 'everything' instead\)",  # and so is such a loop
    r"No .*\\from.* specification for",  # WP has no use for one
    r"No goal generated",  # for the second prover
    r"No 'decreases' clause on recursive function",  # its goal of termination stays open
    r"Missing terminates clause on call to \w+, defaults to \\false",  # and so does the caller's
    r"expected 'tagheap_bank \*' but got argument of type 'tagheap_bank const \*'",  # a ghost call
    r"Failed smoke-test",
    # What follows is in the trusted base: the memory model, and what trusted functions call.
    r"Cast with incompatible pointers types",
    r"Memory model hypotheses for function",
    r"(Neither code nor specification|No code nor implicit assigns clause) for function",
    r"Clobber list contains \"memory\" argument",
]))


@dataclass
class Verdict:
    total: int
    proved: int
    slowest: float = 0  # in seconds
    open: list[str] = field(default_factory=list)
    timed_out: bool = False
    smoke_tests: dict[str, bool] = field(default_factory=dict)  # whether each has passed


def wp_options(settings: Settings, program: Program, function: str) -> tuple[str, ...]:
    """All but the choice of functions. WP has no goal for a call through a pointer being valid;
    the one such call names its callee instead."""
    common = ("-wp-model", "Typed+nat+cast", "-warn-unsigned-overflow", "-warn-signed-downcast",
              "-warn-unsigned-downcast", "-wp-no-init-const", "-wp-no-pruning", "-wp-par", "4",
              "-wp-cache", "none", "-wp",
              *([] if function == LEMMAS else [
                  "-wp-rte", "-rte-no-pointer-call", "-wp-definitions-terminate",
                  "-wp-declarations-terminate"]))
    # Z3 closes nearly every goal, and what it leaves goes to the others. But on the lemmas about
    # shifts and products, it takes minutes to use up its steps.
    first, rest = "z3", "z3-macros,cvc5"
    if function == LEMMAS or program.file_of(function) == "spec/lemmas/arithmetic.acsl":
        first, rest = "cvc5", "z3,z3-macros"
    if settings.smoke:
        return (*common, "-wp-prover", first, *smoke.wp_options(program, function))
    return (*common, "-wp-prover", first, "-then", "-wp", "-wp-prover", rest)


@dataclass
class Batch:
    program: Program
    options: tuple[str, ...]
    functions: list[str]

    def run(self, workspace: Workspace) -> dict[str, Verdict]:
        stem = workspace.out / f"{self.program.proof.replace('/', '-')}-{self.functions[0]}"
        log, goals_file, csv, events_file, rules = (
            stem.with_suffix(suffix) for suffix in (".log", ".wp", ".csv", ".json", ".rules"))
        rules.write_text("[]")  # with no rule, every warning is reported as it is
        timeout = str(workspace.settings.timeout)
        selection = (["-wp-prop", "@lemma"] if self.functions == [LEMMAS]
                     else ["-wp-fct", ",".join(self.functions)])
        # WP forgets the selection between its two passes.
        options = [word for option in self.options
                   for word in ([option, *selection] if option == "-wp" else [option])]
        if not workspace.run_frama_c(self.program.proof, [
                "-report-rules", str(rules), "-wp-session", f"{stem}.session",
                "-wp-timeout", timeout, "-wp-smoke-timeout", timeout, *options,
                "-wp-report-json", str(goals_file), "-then", "-report-untried",
                "-report-csv", str(csv), "-report-classify", "-report-no-exit",
                "-report-output", str(events_file)], log):
            raise Refusal(f"Frama-C failed; see {log}")
        events = reports.read_events(events_file)
        for event in events:
            if not (event.is_property or HARMLESS_WARNINGS.match(event.text)
                    or self.functions == [LEMMAS] and event.text == "Missing RTE guards"):
                raise Refusal(f"{event.file}:{event.line}: Frama-C warns, in the proof "
                              f"'{self.program.proof}': {event.text}")
        goals = {name or LEMMAS: found for name, found in reports.read_goals(goals_file).items()}
        # WP makes the goal of a call through a pointer even when asked for lemmas alone.
        if self.functions != [LEMMAS] and not set(goals) <= set(self.functions):
            raise Refusal(f"{goals_file} has goals of a function that was not asked for")
        # A prover that cannot run would otherwise look like an open goal, or a smoke test passed.
        said = log.read_text()
        if "[Why3 Error]" in said or any(each.is_broken for own in goals.values()
                                         for each in own.values()):
            raise Refusal(f"the provers failed to run; see {log}")
        if workspace.settings.smoke:
            return {name: smoke_verdict(goals.get(name, {})) for name in self.functions}
        clauses = reports.read_clauses(csv)
        # Only the log has times and time-outs. They are shown, and are no part of the verdict.
        slowest = slowest_goals(said, self.functions)
        verdicts = {}
        for name in self.functions:
            own = goals.get(name, {})
            left = self.open_goals(name, own, [c for c in clauses if c.function == name], events,
                                   workspace.sources_of(self.program.proof))
            verdicts[name] = Verdict(
                sum(each.total for each in own.values()), sum(each.valid for each in own.values()),
                slowest.get(name, 0), left, timed_out=bool(left) and ": Timeout" in said)
        return verdicts

    def open_goals(self, name: str, goals: dict[str, Goals], clauses: list[Clause],
                   events: list[Event], sources: Path) -> list[str]:
        """Empty only if both reports agree that all is proved. The table of clauses has their
        lines and texts, but no variants or lemmas. The goals are complete, but have only names."""
        unproved = [goal for goal, count in goals.items() if count.valid != count.total]
        unplaced = [event for event in events if event.is_property and event.title in unproved]
        found = []
        for clause in clauses:
            if not (clause.kind in HYPOTHESES or clause.status in PROVED or is_dead_call(clause)):
                found.append(self.describe(clause, unplaced) + (
                    " (WP made no goal of it. Can it be reached?)" * (clause.status == "Ignored")))
        for event in unplaced:
            if event.file and ("_variant" in event.title or name == LEMMAS):
                text = (sources / event.file).read_text().splitlines()[event.line - 1].strip()
                found.append(f"{event.file}:{event.line}: {name}: {event.title}: {text}")
        if not found:
            found = [f"{self.program.file_of(name)}: {name}: {goal}" for goal in unproved]
        return list(dict.fromkeys(found)) + self.missing_goals(name, goals, clauses)

    def describe(self, clause: Clause, events: list[Event]) -> str:
        place = f"{clause.file}:{clause.line}"
        callee = clause.kind.partition("precondition of ")[2]
        for stated in self.program.clauses[callee] if callee else []:
            if stated.kind == "precondition" and stated.text == clause.text:
                return (f"{stated.file}:{stated.line}: {clause.function}: {clause.kind}, "
                        f"called at {place}: {clause.text}")
        # The table leaves out the names of invariants and assertions.
        word = {"loop invariant": "_loop_invariant_", "user assertion": "_assert_"}.get(clause.kind)
        names = [event.title.partition(word)[2] for event in events
                 if word and (event.file, event.line) == (clause.file, clause.line)]
        label = "".join(f"{re.sub(r'_[0-9]+$', '', name)}: " for name in names
                        if len(names) == 1 and re.match(r"(?!rte_)\D", name))
        return f"{place}: {clause.function}: {clause.kind}: {label}{clause.text}"

    def missing_goals(self, name: str, goals: dict[str, Goals], clauses: list[Clause]) -> list[str]:
        if name == LEMMAS:
            return [f"the lemma {lemma} has no goal" for lemma in self.program.lemmas
                    if f"lemma_{lemma}" not in goals and f"check_lemma_{lemma}" not in goals]
        # A drop-in's function may write to any bank, and then has no `assigns`.
        promise = "assigns|ensures" if is_port(self.program.proof) else "assigns"
        ends = [clause for clause in clauses if clause.kind == "termination clause"]
        if not ends:
            return [f"{name} has no goal that it ends"]
        if not any(re.search(rf"(?<!_loop)_({promise})(_|$)", goal) for goal in goals
                   if not re.search("_(requires|assert|loop_invariant)_", goal)):
            return [f"{ends[0].file}:{ends[0].line}: {name} has no contract"]
        return []


def is_dead_call(clause: Clause) -> bool:
    """Where a constant condition cuts code off, WP marks its assertions valid but passes over its
    calls. Those have rows only if another function of the batch calls the same one."""
    return clause.kind.startswith("precondition of ") and clause.status == "Ignored"


def smoke_verdict(goals: dict[str, Goals]) -> Verdict:
    tests = {name: count.valid == count.total for name, count in goals.items()}
    return Verdict(len(tests), sum(tests.values()), smoke_tests=tests)


def slowest_goals(log: str, functions: list[str]) -> dict[str, float]:
    slowest: dict[str, float] = {}
    timed = r"Goal typed_cast_nat_(\w+) : Valid.*\(([0-9.]+)s\)"
    for goal, seconds in re.findall(timed, log):
        owners = [name for name in functions if goal.startswith(f"{name.lstrip('_')}_")]
        owner = max(owners, key=len, default=LEMMAS)
        slowest[owner] = max(slowest.get(owner, 0), float(seconds))
    return slowest
