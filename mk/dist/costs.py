"""The flash, stack and time that one build of a drop-in takes, as sentences."""
import re

from build import Build, Refusal, output_of
from stack import stack_by_function

LOCKS = ["__malloc_lock", "__malloc_unlock", "vTaskSuspendAll", "xTaskResumeAll",
         "__retarget_lock_acquire_recursive", "__retarget_lock_release_recursive"]
SLOW_PATHS = ["alloc_slow_path", "free_slow_path", "end_call"]
FAR_AWAY = 0x7000


def flash(build: Build, text: str, calls: list[str]) -> str:
    def bytes_in(file: str) -> int:
        found = re.findall(r"^ *\d+ \S+ +(\w+) .*\n(.*)", build.tool("objdump", "-h", file), re.M)
        return sum(int(size, 16) for size, flags in found if "LOAD" in flags)

    whole = str(build.object_of(text))
    least = build.link("-r", *(f"-Wl,-u,{name}" for name in calls), whole)
    return (f"Flash: {bytes_in(least):,} bytes if only {' and '.join(calls)} are called and the "
            f"link has `--gc-sections`, and {bytes_in(whole):,} for the whole file.")


def stack(build: Build, text: str, calls: list[str]) -> str:
    try:
        graph = build.object_of(text, "-fcallgraph-info=su").with_suffix(".ci").read_text()
    except Refusal:
        return "Stack: not known, since this compiler has no `-fcallgraph-info`."
    most = {name.split(":")[-1]: size for name, size in stack_by_function(graph).items()}
    left_out = ["in other files", *["called through a pointer"] * ("__indirect_call" in graph)]
    return (f"Stack: {', '.join(f'{most[name]} bytes for {name}' for name in calls)}, and "
            f"{max(most.values())} for the deepest function. "
            f"That leaves out functions {' or '.join(left_out)}.")


def time(build: Build, text: str, calls: list[str]) -> str:
    """The locks become empty functions. Any other import is put where no call can be followed."""
    file = str(build.object_of(text))
    imports = re.findall(r"^ +U (\w+)$", build.tool("nm", file), re.M)
    stubs = build.scratch / "locks.c"
    stubs.write_text("".join(f"void {name}(void) {{}}\n" for name in imports if name in LOCKS))
    try:
        image = build.link(
            file, str(stubs), f"-Wl,-e,{calls[0]},-u,{calls[1]},-Ttext=0x10000",
            *(f"-Wl,--defsym={name}={FAR_AWAY}" for name in imports if name not in LOCKS))
        listing = build.tool("objdump", "-d", "--no-show-raw-insn", image)
        left_out = [f"-{name}" for name in SLOW_PATHS if re.search(rf"<{name}[.>]", listing)]
        bounds = output_of(["build/cortex/bound", *left_out, *calls], listing)
    except Refusal:
        return ("Time: no bound, since the machine code has a loop or a call that cannot be "
                "followed. Bounded fit has one on Thumb and RV32, if it neither zeroes nor wipes.")
    counts = [f"{count} instructions for {name}"
              for name, count in re.findall(r"(\w+) +at most +(\d+)", bounds)]
    return (f"Time: at most {' and '.join(counts)}, whatever the heap holds. That is for a call "
            "that succeeds at once, with empty locks.")
