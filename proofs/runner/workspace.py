"""A run's own copy of the sources, so that an edit during the run cannot change what it proves."""
import fcntl
import hashlib
import os
import re
import shutil
import subprocess
from pathlib import Path

import provers
from settings import Refusal, Settings, base_of

INCLUDES = ["-Isrc", "-Iproofs/ports/system"]
# The contracts here hold on any bytes, so every proof uses them.
FOR_ALL_PROOFS = ["src/region", "ports/base", "ports/platform"]


def output_of(command: list[str], folder: Path, text: str = "") -> str:
    done = subprocess.run(command, cwd=folder, input=text, capture_output=True, text=True,
                          errors="replace")
    if done.returncode != 0:
        raise Refusal(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def tokens_of(text: str) -> list[str]:
    return output_of(["gcc", "-fpreprocessed", "-dD", "-E", "-P", "-w", "-x", "c", "-"],
                     Path(), text).split()


class Workspace:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.out = settings.out
        self.out.parent.mkdir(parents=True, exist_ok=True)
        self.lock = self.out.with_suffix(".lock").open("w")
        try:
            fcntl.flock(self.lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Refusal("another run is proving this configuration") from None
        shutil.rmtree(self.out, ignore_errors=True)
        for folder in ("src", "spec", "proofs", "ports", "mk/dist"):
            shutil.copytree(folder, self.out / "correct" / folder)
        self.copy_for_containment()
        self.configure_provers()

    def sources_of(self, proof: str) -> Path:
        return self.out / base_of(proof)

    def copy_for_containment(self) -> None:
        """Containment has comments of its own, marked %. No token of C changes."""
        copy = self.out / "contained"
        shutil.copytree(self.out / "correct", copy)
        for header in [*copy.glob("src/**/*.h"), *copy.glob("ports/**/*.h")]:
            if str(header.parent.relative_to(copy)) not in FOR_ALL_PROOFS:
                original = header.read_bytes()
                text = re.sub(rb"(/[*/])@", rb"\1 ", original)
                header.write_bytes(re.sub(rb"(/[*/])%", rb"\1@", text))
                if tokens_of(header.read_text()) != tokens_of(original.decode()):
                    raise Refusal(f"switching the annotations changed {header.relative_to(copy)}")

    def configure_provers(self) -> None:
        proofs = self.out / "correct/proofs"
        for ours, theirs in (("z3.drv", "z3_471_nobv.drv"), ("cvc5.drv", "cvc4_16.drv")):
            (self.out / ours).write_text(
                f'import "{provers.why3_drivers() / theirs}"\nimport "{proofs / "lean.gen"}"\n')
        conf = (proofs / "why3.conf.in").read_text().replace("@DRIVERS@", str(self.out))
        conf = conf.replace("@Z3@", provers.PINNED["z3"]).replace("@CVC5@", provers.PINNED["cvc5"])
        if self.settings.smoke:  # a smoke test passes when the prover gives up, so that is soon
            conf = conf.replace("rlimit=25000000", "rlimit=300000")
        (self.out / "why3.conf").write_text(conf)

    def defines(self) -> list[str]:
        # Without __ELF__ there are no second symbols for init, which hold no code.
        return [f"-DTAGHEAP_ALIGNMENT={self.settings.alignment}", "-U__ELF__"]

    def words_in(self, proof: str) -> set[str]:
        """Every name in a proof's code and annotations. This is far quicker than loading it."""
        text = output_of(["gcc", "-E", "-P", "-C", "-w", *INCLUDES, *self.defines(),
                          f"proofs/{proof}.c"], self.sources_of(proof))
        return set(re.findall(r"\w+", re.sub(r"/\*[^@].*?\*/", "", text, flags=re.S)))

    def unread_specs(self) -> list[str]:
        copy = self.out / "correct"
        tops = [str(top) for top in (*copy.glob("proofs/*.c"), *copy.glob("proofs/ports/*.c"))]
        rules = output_of(["gcc", "-MM", "-MG", "-Isrc", "-Iproofs/ports/system", *tops], copy)
        specs = {str(file.relative_to(copy)) for file in copy.glob("spec/**/*") if file.is_file()}
        return sorted(specs - set(re.findall(r"\.\./(spec/\S+)", rules)))

    def record_pass(self) -> None:
        """For `make audit`: the checksum of each file that this run read, as sha256sum gives it."""
        copy = self.out / "correct"
        files = sorted(file for file in copy.rglob("*") if file.is_file())
        self.out.with_suffix(".passed").write_text("".join(
            f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.relative_to(copy)}\n"
            for file in files))

    def parsing_options(self) -> list[str]:
        return ["-machdep", f"gcc_{self.settings.machine}", "-c11", "-pp-annot", "-no-unicode",
                "-cpp-command", " ".join(["gcc -C -E", *INCLUDES]), "-cpp-frama-c-compliant",
                f"-cpp-extra-args={' '.join(self.defines())}"]

    def run_frama_c(self, proof: str, options: list[str], log: Path) -> bool:
        folder = self.sources_of(proof)
        environment = {**os.environ, "PWD": str(folder), "WHY3CONFIG": str(self.out / "why3.conf"),
                       "OCAMLRUNPARAM": "s=4M,o=400", "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
        with log.open("w") as file:
            return subprocess.run(
                ["frama-c", *self.parsing_options(), f"proofs/{proof}.c", *options], cwd=folder,
                env=environment, stdin=subprocess.DEVNULL, stdout=file, stderr=file).returncode == 0
