"""Finds what Eva would pass over in silence, in the program as Frama-C prints it."""
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

CONTRACT_AND_PROTOTYPE = r"/\*@((?:(?!\*/).)*)\*/\s*[^;{}/]*?\b(\w+)\(([^;{}]*)\);"
FUNCTION = re.compile(r"^\w[^\n;(]*?(\w+)\(([^;{}]*)\)\n\{\n(.*?)^\}", re.M | re.S)
LOCAL = re.compile(r"^ *(?!return|goto|else)\w[\w ]*[ *]+(\w+)(?: =|;|\[)", re.M)
CAST = re.compile(r"\((?:[a-z]\w* ?)+[ *]*\)(?=[\w(&*])|sizeof\([^()]*\)")
STARTS = ("tagheap_init", "tagheap_init_growable")


def is_bounded(target: str, demands: str) -> bool:
    """Whether a precondition says that the place written to exists."""
    pointer = re.findall(r"\w+", CAST.sub("", target))[0]
    extent = re.search(r" \+ \((.*\.\..*)\)\)$", target)
    if not extent:
        return f"\\valid({target.removeprefix('*').partition('->')[0]})" in demands
    # Frama-C writes snprintf's target with no end, though its precondition has one.
    wanted = "0 .. " if extent[1] == "0 .." else f"{extent[1]}))"
    return f"\\valid({pointer} + ({wanted}" in CAST.sub("", demands)


def unbounded_writes(program: str, called: set[str]) -> Iterator[str]:
    """Eva checks a contract's preconditions, but not that what it `assigns` exists."""
    for contract, name, parameters in re.findall(CONTRACT_AND_PROTOTYPE, program, re.S):
        contract = " ".join(contract.split())
        demands = " ".join(re.findall(r"requires [^;]*", contract))
        streams = re.findall(r"FILE \*(?: restrict )?(\w+)", parameters)
        targets = [target for clause in re.findall(r"assigns ([^;]*?)(?: \\from[^;]*)?;", contract)
                   for target in clause.split(", ") if re.search(r"^\*|->", target)
                   and not re.search(rf"\b({'|'.join([*streams, '__fc_.*'])})\b", target)]
        hides_targets = "scanf" in name and re.search(r"va_list|__va_params", parameters)
        if name in called and (hides_targets or not all(is_bounded(t, demands) for t in targets)):
            yield (f"the program: nothing bounds what {re.sub(r'_(va|fallback)_[0-9]+$', '', name)}"
                   " writes. Call a function that takes a size, such as snprintf, or add "
                   "`requires \\valid` to the contract.")


@dataclass(frozen=True)
class Function:
    name: str
    parameters: str
    body: str

    @cached_property
    def formals(self) -> list[str]:
        return [self.name_in(each) for each in re.findall(r"(\w+)\s*(?:,|$)", self.parameters)]

    @cached_property
    def own_names(self) -> set[str]:
        return {*LOCAL.findall(self.body), *re.findall(r"(\w+)\s*(?:,|$)", self.parameters)}

    def name_in(self, expression: str) -> str:
        """The variable or field that an address comes from. It is empty for a constant."""
        found = re.match(r"[\s(&*]*((?:\w+(?:\[[^]]*\])?(?:\.|->))*)([a-zA-Z_]\w*)", expression)
        is_own = found and not found[1] and found[2] in self.own_names
        return "" if not found else f"{self.name}.{found[2]}" if is_own else found[2]


def links_in(function: Function, formals: dict[str, list[str]]) -> Iterator[set[str]]:
    """The pairs of names that a value passes between. A function's name stands for its result."""
    for target, value in re.findall(r"(\S+) = ([^;]*);", function.body):
        called = re.match(r"(\w+)\(", value)
        if not called or called[1] in formals.keys() - STARTS:
            yield {function.name_in(target), function.name_in(value)}
    for value in re.findall(r"return ([^;]*);", function.body):
        yield {function.name, function.name_in(value)}
    for callee, arguments in re.findall(r"(\w+)\(([^;]*)\);", function.body):
        for formal, argument in zip(formals.get(callee, []), arguments.split(",")):
            yield {formal, function.name_in(argument)}


def region_names(functions: list[Function]) -> set[str]:
    """What is given to init as a region, and each name that an address passes to or from those."""
    formals = {function.name: function.formals for function in functions}
    formals.update({start: ["", "(region)"] for start in STARTS})
    links = [link for each in functions for link in links_in(each, formals) if "" not in link]
    names = {"(region)"}
    while more := {name for link in links if link & names for name in link} - names:
        names |= more
    return names


def comparisons_with_a_region(program: str) -> Iterator[str]:
    """To Eva no block lies in its region, so it would follow only one way out of such a test."""
    code = CAST.sub("", re.sub(r"/\*.*?\*/", "", program, flags=re.S))
    functions = [Function(*parts) for parts in FUNCTION.findall(code)]
    names = region_names(functions)
    for function in functions:
        for left, right in re.findall(r"(?:if |= |\w\(|,)([^;=,]*) [=!]=\s+([^;]*)", function.body):
            sides = {function.name_in(left.rpartition("if ")[2]), function.name_in(right)}
            if "" not in sides and sides & names:
                yield (f"the program: {function.name} compares an address with one in a heap's "
                       f"region ({' and '.join(sorted(sides))}). The model cannot tell the result.")
