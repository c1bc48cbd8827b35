"""Keep compiled code on disk between runs.

The cache only saves time. A file that is missing, damaged or cannot be written is done without,
and nothing waits for a lock: jobs that compile the same thing at once store the same thing.
"""

import hashlib
import os
import pickle
from contextlib import suppress
from pathlib import Path
from typing import Any

from upconcave.files.output import atomic

_CHECKSUM_BYTES = 32


def fetch(name: str) -> Any:
    """What was stored under a name, or None."""
    with suppress(Exception):
        stored = (_folder() / name).read_bytes()
        checksum, contents = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if checksum == _checksum(name, contents):  # LLVM would crash on a damaged byte
            return pickle.loads(contents)
    return None


def store(name: str, value: Any) -> None:
    with suppress(Exception), atomic(_folder() / name) as temporary:
        contents = pickle.dumps(value)
        temporary.write_bytes(_checksum(name, contents) + contents)


def _checksum(name: str, contents: bytes) -> bytes:
    return hashlib.sha256(name.encode() + contents).digest()


def _folder() -> Path:
    if chosen := os.environ.get("UPCONCAVE_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "upconcave"
