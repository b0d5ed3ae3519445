"""One build of a drop-in: the user's compiler, with their flags and options."""
import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

SECTION = re.compile(
    r"^((?:RELOCATION RECORDS FOR \[|Contents of section )([^]:]+).*\n(?:[^RC\n].*\n)*)", re.M)
NUMBERING = re.compile(r"(?<=[a-zA-Z_])\.\d+|(?<=\.L)[A-Z]*\d+")


class Refusal(Exception):
    """There is no audit, for the reason in the message."""


def output_of(command: list[str], text: str = "") -> str:
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise Refusal(f"cannot run {command[0]}: {error.strerror}") from None
    if done.returncode != 0:
        errors = [line for line in done.stderr.splitlines() if "error" in line]
        raise Refusal("\n  ".join([f"{command[0]} failed:", *(errors[:3] or [done.stderr])]))
    return done.stdout


@dataclass(frozen=True)
class Build:
    name: str  # of the drop-in's file
    compiler: list[str]
    flags: list[str]
    scratch: Path

    def run(self, text: str, *options: str) -> str:
        """The name is given because it goes into the object, and into each failed assertion."""
        return output_of([*self.compiler, *self.flags, "-g0", "-fno-lto", *options, "-x", "c", "-"],
                         f'#line 1 "{self.name}"\n{text}')

    def object_of(self, text: str, *options: str) -> Path:
        file = self.scratch / "drop-in.o"
        self.run(text, *options, "-c", "-o", str(file))
        return file

    def machine_code(self, text: str) -> list[str]:
        """Each section's symbols, relocations and bytes. Their order and numbering do not count."""
        file = str(self.object_of(text))
        symbols = re.findall(r"^(\w+ .{7} (\S+)\t.*)", self.tool("objdump", "-t", file), re.M)
        blocks = SECTION.findall(self.tool("objdump", "-rs", file))
        sections: dict[str, list[str]] = defaultdict(list)
        for part, section in symbols + blocks:
            sections[section].append(NUMBERING.sub("", part))
        return sorted("\n".join(sorted(parts)) for parts in sections.values())

    def link(self, *arguments: str) -> str:
        file = str(self.scratch / "linked")
        output_of([*self.compiler, *self.flags, "-nostdlib", "-Wl,--gc-sections", *arguments,
                   "-o", file])
        return file

    def tool(self, name: str, *arguments: str) -> str:
        """Runs the binutils program that goes with the compiler."""
        objdump = output_of([*self.compiler, *self.flags, "-print-prog-name=objdump"]).strip()
        machine = output_of([*self.compiler, *self.flags, "-dumpmachine"]).strip()
        beside = Path(objdump).with_name(name)
        return output_of([str(beside) if beside.is_file() else f"{machine}-{name}", *arguments])

    def values_of(self, text: str, expressions: list[str]) -> dict[str, int]:
        """Asks the compiler for the value that each constant has at the end of the text."""
        probes = "".join(f"const int probe_{i} = 1000 + (int)({expression});\n"
                         for i, expression in enumerate(expressions))
        assembly = self.run(text + probes, "-S", "-o", "-")
        found = re.findall(r"^probe_(\d+):.*\n\s*\.\w+\s+(\d+)", assembly, re.M)
        if len(found) != len(expressions):
            raise Refusal("cannot read the options from this compiler's assembly")
        return {expressions[int(i)]: int(value) - 1000 for i, value in found}
