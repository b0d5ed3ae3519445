"""The pinned provers. As a script, this fails unless they are the ones on the PATH."""
import re
import shutil
import subprocess
import sys
from pathlib import Path

PINNED = {"frama-c": "25", "why3": "1.5.1", "z3": "4.8.12", "cvc5": "1.0.3"}


def ask(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, errors="replace",
                          stdin=subprocess.DEVNULL).stdout.strip()


def version_of(tool: str) -> str:
    if shutil.which(tool) is None:
        return "none"
    found = re.search(r"(?<![\w.])\d+(\.\d+)+", ask(tool, "--version"))
    return found[0] if found else "one that gives no version"


def complaint() -> str:
    """Empty if each tool has its pinned version."""
    found = {tool: version_of(tool) for tool in PINNED}
    wrong = [f"  {tool}: found {version}, need {PINNED[tool]}\n" for tool, version in found.items()
             if not f"{version}.".startswith(f"{PINNED[tool]}.")]
    return "" if not wrong else (
        f"These are not the pinned provers:\n{''.join(wrong)}"
        "Run 'make deps prove', which unpacks the pinned ones into build/provers.")


def why3_drivers() -> Path:
    return Path(ask("why3", "--print-datadir"), "drivers")


def files() -> list[Path]:
    """The provers' programs, and the theories and drivers that they read."""
    plugins = Path(ask("frama-c", "-print-plugin-path"), "top")
    folders = [Path(ask("frama-c", "-print-share-path"), "wp"), why3_drivers(),
               why3_drivers().with_name("stdlib")]
    return [*(Path(shutil.which(tool) or tool) for tool in PINNED),
            *(file for name in ("Qed", "RteGen", "Wp") for file in plugins.glob(f"{name}.cmxs")),
            *(file for folder in folders for file in sorted(folder.rglob("*")) if file.is_file())]


if __name__ == "__main__":
    sys.exit(complaint() or None)
