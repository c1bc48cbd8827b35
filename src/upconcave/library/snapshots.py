"""Pickling that keeps a view of an array a view. A player's action may be a row of its queries."""

import io
import pickle
from typing import Any

import numpy as np

from upconcave.kernel import Array

loads = pickle.loads


def dumps(thing: Any) -> bytes:
    file = io.BytesIO()
    _KeepingViews(file, protocol=4).dump(thing)
    return file.getvalue()


class _KeepingViews(pickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        base = thing.base if type(thing) is np.ndarray else None
        if not (isinstance(base, np.ndarray) and base.flags.c_contiguous and thing.size):
            return NotImplemented
        offset = thing.ctypes.data - base.ctypes.data
        return _view, (base, thing.shape, thing.dtype, offset, thing.strides)


def _view(base: Array, shape: Any, dtype: Any, offset: int, strides: Any) -> Array:
    return np.ndarray(shape, dtype, base, offset, strides)
