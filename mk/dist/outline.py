"""Cuts a file of `make dist` into its declarations, each with the comment above it."""
import re
from dataclasses import dataclass
from functools import cached_property

NOT_CODE = re.compile(r'''/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"''', re.S)
DECORATION = r"__attribute__\(\((?:[^()]|\([^()]*\))*\)\)|\b[A-Z_]+\(\w*\s*\)"
PART_HEADING = "/* ----"


def blanked(text: str) -> str:
    """Without comments and strings, but with every other character where it was."""
    return NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


@dataclass(frozen=True)
class Item:
    """A declaration, a function or a directive. Or it has no code: a blank line, or a heading."""
    text: str

    @cached_property
    def code(self) -> str:
        return blanked(self.text).strip()

    @cached_property
    def head(self) -> str:
        """What comes before a function's body, as it is written."""
        code = blanked(self.text)
        return self.text[len(code) - len(code.lstrip()):code.find("{")].strip()

    @property
    def is_function(self) -> bool:
        return self.code.endswith("}") and not self.code.startswith("#")

    @property
    def is_heading(self) -> bool:
        return not self.code and self.text.startswith(PART_HEADING)

    @cached_property
    def names(self) -> set[str]:
        """What it declares. This is empty for what must stay, whether or not it is used."""
        if named := re.match(r"(?:#define |TAGHEAP_OPTION\()(?!_|MPU_)(\w+)", self.code):
            return {named[1]}
        if self.code.startswith(("#", "__asm__", "__extension__", "MAY_BE_WRAPPED")):
            return set()
        plain = re.sub(r"\{.*\}|\[.*?\]|=.*|" + DECORATION, " ", self.code + ";", flags=re.S)
        named = re.search(r"\((?:\*(?:const )?)?(\w+)\)\(|(\w+)\s*(?:\(|;|$)", plain)
        if not named or "TAGHEAP_OWN(" in self.head or "alias(" in self.code:
            return set()
        constants = re.match(r"(?:typedef )?enum \{(.*)\}", self.code, re.S)
        return {named[1] or named[2],
                *re.findall(r"(?:^|,)\s*(\w+)", constants[1] if constants else "")} - {"enum"}


def items_of(text: str) -> list[Item]:
    items, start, end, depth = [], 0, 0, 0
    code = blanked(text)
    for line in code.splitlines(True):
        end += len(line)
        depth += line.count("{") - line.count("}")
        so_far, written = code[start:end].strip(), text[start:end]
        if so_far.startswith("#"):
            is_whole = not so_far.endswith("\\") and written.count("/*") == written.count("*/")
        elif so_far:
            is_whole = depth == 0 and so_far.endswith((";", "}"))
        else:
            is_whole = (written == "\n" or written.endswith("*/\n") and
                        (written.startswith(PART_HEADING) or text[end:end + 1] in ("\n", "")))
        if is_whole:
            items.append(Item(written))
            start = end
    return [*items, Item(text[start:])]
