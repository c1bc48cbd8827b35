"""Millions of short texts in one string, since an object for each takes five times the memory."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

BLOCK_LINES = 20_000


@dataclass(frozen=True)
class PackedTexts:
    content: str
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]

    @classmethod
    def of(cls, texts: Iterable[str]) -> "PackedTexts":
        remaining, pieces, lengths = iter(texts), [], [np.zeros(1, np.int32)]
        while block := list(islice(remaining, BLOCK_LINES)):
            pieces.append("".join(block))
            lengths.append(np.fromiter(map(len, block), np.int32))
        bounds = np.cumsum(np.concatenate(lengths), dtype=np.int32)
        return cls("".join(pieces), bounds[:-1], bounds[1:])

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: int) -> str:
        return self.content[self.starts[index] : self.ends[index]]

    def __iter__(self) -> Iterator[str]:
        for first in range(0, len(self), BLOCK_LINES):
            block = self.part(slice(first, first + BLOCK_LINES))
            spans = map(slice, block.starts.tolist(), block.ends.tolist())
            yield from map(self.content.__getitem__, spans)

    def part(self, which: slice | NDArray) -> "PackedTexts":
        return PackedTexts(self.content, self.starts[which], self.ends[which])

    def between(self, start: int, end: int) -> list[str]:
        return list(self.part(slice(start, end)))
