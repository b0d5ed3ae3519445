"""Adds the command `tagheap` to GDB. Load it with: source tagheap_gdb.py

SPDX-License-Identifier: MIT
"""
import os
import re
import shutil
import struct
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import gdb

DUMP = "heap.core"
MOST_BANKS = 255
MOST_REGION_BYTES = 0xFFFF0000
# As `make` builds it, and as `make install` places it.
NEAR_THIS_FILE = [Path(__file__).resolve().parent / way for way in ("..", "../../bin")]


class Piece(NamedTuple):
    address: int
    data: bytes


class Device:
    """Reads the drop-ins' variables by their symbols alone, so no debug information is needed."""

    def __init__(self) -> None:
        self.width = gdb.lookup_type("void").pointer().sizeof
        self.order = ">" if "big" in gdb.execute("show endian", to_string=True) else "<"
        self.pointer = "I" if self.width == 4 else "Q"
        self.symbols = gdb.execute("maintenance print msymbols", to_string=True)

    def variables(self, name: str) -> list[int]:
        """Each port has its own, and link-time optimisation adds to the name."""
        pattern = rf"^\[ *\d+\] [bBdD] (0x[0-9a-f]+) {name}(?:\.\S+)? "
        return sorted({int(address, 16) for address in re.findall(pattern, self.symbols, re.M)})

    def read(self, address: int, size: int) -> Piece:
        return Piece(address, bytes(gdb.selected_inferior().read_memory(address, size)))

    def banks_from(self, address: int) -> Iterator[Piece]:
        """The region and the handle of each bank in a chain. The fields are a tagheap_bank's."""
        p = self.pointer
        fields = struct.Struct(f"{self.order}{2 * self.width}x {p} 2xBx i 32x {p} Q 8x {p}")
        for _ in range(MOST_BANKS):
            bank = self.read(address, fields.size)
            words, skipped, end, _, size, address = fields.unpack(bank.data)
            if end != 0 and size > MOST_REGION_BYTES:
                raise gdb.GdbError(f"The handle of the bank at {bank.address:#x} is overwritten, "
                                   "or the program has not started yet.")
            if end != 0:
                yield from (self.read(words - skipped, size), bank)
            if address == 0:
                return
        raise gdb.GdbError(f"There are over {MOST_BANKS} banks, or their chain is overwritten.")

    def is_within_a_call(self) -> bool:
        """The flag holds its own address while it is up."""
        return any(struct.unpack(self.order + self.pointer, self.read(flag, self.width).data)
                   == (flag,) for flag in self.variables("busy"))

    def core_file(self, pieces: list[Piece]) -> bytes:
        """An ELF64 core, whatever the device. Only its addresses and bytes are read back."""
        header = struct.pack("<4s5B7xHHIQQQIHHHHHH", b"\x7fELF", 2, 1, 1, 0, 0, 4, 0, 1, 0, 64, 0,
                             0, 64, 56, len(pieces), 0, 0, 0)
        offset = len(header) + 56 * len(pieces)
        for address, data in pieces:
            header += struct.pack("<IIQQQQQQ", 1, 6, offset, address, 0, len(data), len(data), 1)
            offset += len(data)
        return header + b"".join(piece.data for piece in pieces)


def find_command() -> str:
    places = os.pathsep.join([*map(str, NEAR_THIS_FILE), os.environ.get("PATH", "")])
    command = os.environ.get("TAGHEAP") or shutil.which("tagheap", path=places)
    if command is None:
        raise gdb.GdbError(f"Saved {DUMP}, but found no tagheap command to read it. "
                           "Put that on the PATH, or name it in the variable TAGHEAP.")
    return command


def save_banks() -> None:
    if not gdb.selected_inferior().threads():
        raise gdb.GdbError("There is no memory to read. Connect to the device, or run the program.")
    device = Device()
    chains = device.variables("main_bank")
    if not chains:
        raise gdb.GdbError("The program has no symbol main_bank. It is stripped, or has none of "
                           "tagheap's ports. Save all of its RAM, and run `tagheap inspect`.")
    try:
        pieces = [piece for chain in chains for piece in device.banks_from(chain)]
    except gdb.MemoryError as error:
        raise gdb.GdbError(f"A bank's handle is overwritten, or not set up yet: {error}") from None
    if not pieces:
        raise gdb.GdbError("The heap has not started: the program has made no request yet.")
    Path(DUMP).write_bytes(device.core_file(pieces))
    if device.is_within_a_call():
        gdb.write("The program has stopped inside a call of the heap, so damage may only be a "
                  "change that is half made. Finish the call, and look again.\n")


class Tagheap(gdb.Command):
    """Save each bank of the heap in heap.core, and print what `tagheap inspect` says of it.
Usage: tagheap [--since N] [--by task] [--json] [--svg FILE]"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        try:
            save_banks()
            done = subprocess.run(
                [find_command(), "inspect", DUMP, f"--elf={gdb.current_progspace().filename}",
                 *gdb.string_to_argv(argument)], capture_output=True, text=True, errors="replace")
        except OSError as error:
            raise gdb.GdbError(str(error)) from None
        gdb.write(done.stdout + done.stderr)


Tagheap("tagheap", gdb.COMMAND_DATA)
