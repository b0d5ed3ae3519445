"""Turns Eva's log into lines of "file:line: cause"."""
import re
from dataclasses import dataclass, field

MODEL = "build/dist/tagheap_eva.c"
# Frama-C names its own files in full when they lie under the current folder, as unpacked ones do.
NOT_THE_PROGRAM = (f"{MODEL}:", "FRAMAC_SHARE", "build/provers/")

ALARMS = {
    "out of bounds write": "a write outside its block, or through NULL",
    "out of bounds read": "a read outside its block, or through NULL",
    "contains escaping addresses": "use of a pointer after free, realloc or the end of its scope",
    "accessing uninitialized": "a read of memory never written",
    "'is_a_block'|'freeable'": "a foreign pointer: no block starts there",
    "'is_of_this_heap'": "a foreign pointer: the block is not from this heap",
    "'no_block_went_to_libc'": "before this call, a heap's block was given to the C library's free",
    "'handle_is_set'": "the handle was never initialised",
    "'handle_is_current'": "the handle is out of date: another handle or a copy has changed its "
                           "heap, or the program has written to it",
    "'region_is_untouched'": "before this call, the program wrote to the region by its own name",
    "'region_is_alive'": "the heap's region no longer exists",
    "'region_exists'": "the region is smaller than the size given",
    "'(valid_dest|valid_s|valid_src|room_string)'":
        "a library function writes or reads outside a block, or through NULL",
}
# Eva raises these as alarms, but they may only be faults of the model's.
LIMITS = {
    "^pointer (comparison|subtraction)":
        "pointers into different objects are compared or subtracted. The model cannot tell the "
        "result for a block and its region, or for two blocks.",
    "'few_heaps'": "the model cannot tell more than 8 heaps apart",
}
ERROR = re.compile(r"\[[^]]*\]( .*:\d+:)? (User Error|Failure):|\[kernel\] .*syntax error")
# Past any of these, Eva would be reading some other program.
GAP = re.compile(r"\[(kernel:annot:missing-spec|kernel:annot-error|eva:ensures-false|eva:libc)")


@dataclass
class Findings:
    is_finished: bool
    specified_calls: set[str]  # the functions of which Eva has read only the contract
    alarms: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)  # each leaves the run with no verdict


def place_of(message: str, stack: str) -> str:
    """The message's own. For one in the model or the C library, that of the program's call."""
    places = [*re.findall(r"^\[[^]]*\] (.*?:\d+): Warning:", message),
              *re.findall(r" :: (.*?:\d+)(?: <-|$)", stack)]
    return next((place for place in places if not place.startswith(NOT_THE_PROGRAM)),
                places[-1] if places else "the program")


def first_match(texts: dict[str, str], message: str) -> str:
    return next((text for pattern, text in texts.items() if re.search(pattern, message)), "")


def gap_in(warning: str) -> str:
    if unseen := re.match(r"Neither code nor specification for function (\w+)", warning):
        return f"{unseen[1]} has no body and no contract. Add its file, a stub or a contract."
    if "over a local definition" in warning:
        return "an annotation such as `//@ split` stands before a declaration. Put a `;` between."
    return warning


def read_log(log: str) -> Findings:
    found = Findings("ANALYSIS SUMMARY" in log and " analyzed (out of" in log,
                     set(re.findall(r"using specification for function\s+(\w+)", log)))
    for entry in re.split(r"\n(?=\[)", log):
        message, _, stack = " ".join(entry.split()).partition(" stack: ")
        place = place_of(message, stack)
        warning = re.sub(r" ?\(\w+ from .*", "", message.rpartition("Warning: ")[2])
        if ERROR.match(message):
            found.gaps.append(message)
        elif GAP.match(message) and "Warning:" in message:
            found.gaps.append(f"{place}: {gap_in(warning)}")
        elif not message.startswith("[eva:alarm]"):
            continue
        elif limit := first_match(LIMITS, warning):
            found.gaps.append(f"{place}: {limit}")
        elif cause := first_match(ALARMS, warning):
            claims = re.findall(r" assert ([^;]*);", warning)
            found.alarms.append(f"{place}: {cause}" + "".join(f" [{each}]" for each in claims[-1:]))
        else:
            found.alarms.append(f"{place}: {warning}")
    return found
