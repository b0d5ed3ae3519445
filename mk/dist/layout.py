"""The layout of a shipped file. With no contract between its lines, short code fits on fewer."""
import re

COLUMNS = 100
# The groups of each pattern go on one line, if they fit.
SHORT_FORMS = [
    r"^( +for \(.*;)\n +(.*)$",
    r"^( +case \w+:)\n +(return .*;)$",
    r"^( +if \(.*\))\n +(\S.*;)$(?!\n +else)",
    r"^(\w.*\) \{)\n    ((?!if )\S.*;)\n(\})$",
    r"^(\w.*\) \{)\n(\})$",
]


def on_one_line(found: re.Match[str]) -> str:
    line = " ".join(found.groups())
    return line if len(line) <= COLUMNS else found[0]


def compact(text: str) -> str:
    text = re.sub(r"\n{3,}", "\n\n", text)
    text = re.sub(r"\)\n\{$", ") {", text, flags=re.M)
    for form in SHORT_FORMS:
        text = re.sub(form, on_one_line, text, flags=re.M)
    # No blank line parts two declarations of one line each, or a heading from what it heads.
    text = re.sub(r"^(\w.*[;}]\n)\n(?=\w.*[;}]$)", r"\1", text, flags=re.M)
    return re.sub(r"^(/\* ---- (?:(?!\*/).)*\*/\n)\n", r"\1", text, flags=re.S | re.M)
