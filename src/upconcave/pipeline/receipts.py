"""Decide whether files with fixed names are fresh, from their contents alone.

A job that writes such files ends with a receipt: a hash of its task, of the receipts of the jobs
that it read from, and of what it wrote. Neither dates nor Snakemake's metadata can vouch for them.
"""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from upconcave.files.output import write_text


@dataclass(frozen=True)
class Step:
    """A job whose outputs have fixed names."""

    task: str
    sources: tuple[str, ...]  # files whose names are hashes, which the task includes
    earlier: tuple[str, ...]  # receipts
    outputs: tuple[str, ...]
    receipt: str

    @property
    def request(self) -> str:
        """What the job reads on standard input."""
        return f"{self.task}\n{json.dumps([self.receipt, *self.earlier, *self.outputs])}"

    def is_fresh(self) -> bool:
        try:
            expected = _seal(self.task, [*self.earlier, *self.outputs])
            return Path(self.receipt).read_bytes() == expected.encode()
        except OSError:
            return False


def write_receipt(task: str, line: str) -> None:
    """`line` is the second of a request."""
    receipt, *files = json.loads(line)
    write_text(receipt, _seal(task, files))


def _seal(task: str, files: Sequence[str]) -> str:
    seal = hashlib.sha256(task.encode())
    for file in files:
        seal.update(hashlib.sha256(Path(file).read_bytes()).digest())
    return seal.hexdigest() + "\n"
