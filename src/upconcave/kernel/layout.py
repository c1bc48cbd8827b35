"""How a task lies in memory: a flat row of 64-bit words that compiled code reads in place.

Numba's own tuples and arrays would pass hundreds of words to each nested call, which is slow
to compile. Here a named tuple is one pointer, and an array is a pointer and its shape.
"""

import hashlib
import operator
import struct
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

from upconcave.errors import InputError
from upconcave.kernel.lanes import lanes
from upconcave.kernel.language import LANES, WIDE
from upconcave.kernel.stream import state_address, stream

WORD = ir.IntType(64)
_ITEMS = {np.dtype(np.float64): types.float64, np.dtype(np.int64): types.int64, WIDE: lanes}
_LARGEST_UNROLLED = 8


class BufferType(types.Type):
    """A C-ordered array. Its `shape` holds the lengths that are compiled in, and else None."""

    def __init__(self, item: Any, shape: tuple[int | None, ...]) -> None:
        self.item, self.shape, self.axes = item, shape, len(shape)
        super().__init__(f"Buffer({item},{shape})")

    def element(self) -> Any:
        return self.item if self.axes == 1 else BufferType(self.item, self.shape[1:])


class StructType(types.Type):
    """A named tuple, whose fields follow one another."""

    def __init__(self, cls: Any, fields: tuple[Any, ...]) -> None:
        self.cls, self.fields, self.offsets, self.size = cls, {}, {}, 0
        for name, kind in zip(cls._fields, fields, strict=True):
            self.fields[name], self.offsets[name] = kind, self.size
            self.size += _size(kind)
        identity = hashlib.sha256(f"{cls.__module__}.{cls.__qualname__}{fields}".encode())
        super().__init__(f"{cls.__name__}_{identity.hexdigest()[:12]}")

    @property
    def key(self) -> Any:
        return self.cls, tuple(self.fields.values())


class SeriesType(types.Type):
    """A plain tuple of like named tuples, of any length."""

    def __init__(self, member: StructType) -> None:
        self.member = member
        super().__init__(f"Series({member})")

    @property
    def key(self) -> Any:
        return self.member


_buffer_type: Any = cache(BufferType)
_struct_type: Any = cache(StructType)


def _size(kind: Any) -> int:
    if isinstance(kind, StructType):
        return kind.size
    if kind == lanes:
        return LANES
    return 1 + kind.axes if isinstance(kind, BufferType) else 1


class Packed:
    """A task's words, with the objects that they point into."""

    def __init__(self, task: Any, dimension: int) -> None:
        self._width = dimension if dimension <= _LARGEST_UNROLLED else None
        self._alive: list[Any] = [task]
        words: list[int] = []
        self._numba_type_ = self._pack(task, words)
        self.address = self._store(words)

    def _store(self, words: list[int]) -> int:
        self._alive.append(np.array(words, dtype=np.int64))
        return self._alive[-1].ctypes.data

    def _pack(self, value: Any, words: list[int]) -> Any:
        if isinstance(value, np.ndarray):
            return self._pack_array(value, words)
        if hasattr(value, "_fields"):
            return _struct_type(type(value), tuple(self._pack(field, words) for field in value))
        if isinstance(value, tuple):
            members: list[int] = []
            kinds = {self._pack(member, members) for member in value}
            if len(kinds) != 1 or not isinstance(next(iter(kinds)), StructType):
                raise InputError("a tuple in compiled code must hold named tuples of one type")
            words.append(self._store(members))
            return SeriesType(kinds.pop())
        if isinstance(value, np.random.Generator):
            words.append(state_address(value))
            return stream
        if isinstance(value, np.void) and value.dtype == WIDE:
            words.extend(value["lanes"].view(np.int64).tolist())
            return lanes
        if isinstance(value, float | np.floating):
            words.extend(struct.unpack("q", struct.pack("d", value)))
            return types.float64
        if isinstance(value, int | np.integer):
            words.append(int(value))
            # Flags, and the length of a one-round move, are compiled in to drop dead branches.
            if isinstance(value, bool):
                return types.literal(value)
            return types.literal(1) if value == 1 else types.int64
        raise InputError(f"compiled code cannot hold a {type(value).__name__}")

    def _pack_array(self, array: Any, words: list[int]) -> Any:
        if array.dtype not in _ITEMS or not array.flags.c_contiguous or array.ndim == 0:
            raise InputError("an array in compiled code must be C-ordered, of float64 or int64")
        words.extend((array.ctypes.data, *array.shape))
        # Loops over a round's one or two queries, and over a short vector, are unrolled.
        shape = [length if length <= 2 and array.ndim > 1 else None for length in array.shape]
        if array.shape[-1] == self._width and array.dtype != np.int64:
            shape[-1] = self._width
        return _buffer_type(_ITEMS[array.dtype], tuple(shape))


def _pointer_model(manager: Any, kind: Any) -> Any:
    return models.PrimitiveModel(manager, kind, WORD.as_pointer())


register_model(StructType)(_pointer_model)
register_model(SeriesType)(_pointer_model)


@register_model(BufferType)
def _buffer_model(manager: Any, kind: BufferType) -> Any:
    members = [("data", types.CPointer(kind.item))]
    members += [(f"axis{axis}", types.int64) for axis in range(kind.axes)]
    return models.StructModel(manager, kind, members)


@infer_getattr
class _Fields(AttributeTemplate):
    key = StructType

    def generic_resolve(self, kind: StructType, name: str) -> Any:
        return types.unliteral(kind.fields.get(name))


@lower_getattr_generic(StructType)
def _load_field(context: Any, builder: Any, kind: StructType, words: Any, name: str) -> Any:
    field, start = kind.fields[name], kind.offsets[name]
    if isinstance(field, StructType):
        return builder.gep(words, [WORD(start)])
    if isinstance(field, types.Literal):
        return context.get_constant(field.literal_type, field.literal_value)

    def load(offset: int, target: Any) -> Any:
        pointer = builder.bitcast(builder.gep(words, [WORD(start + offset)]), target.as_pointer())
        value = builder.load(pointer, align=8)
        # Fields never change, and LLVM must be told so to lift them out of loops.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    target = context.get_value_type(field)
    if isinstance(field, BufferType):
        members = [load(*member) for member in enumerate(target.elements)]
        return cgutils.make_anonymous_struct(builder, members, target)
    return load(0, target)


def _length(builder: Any, kind: BufferType, buffer: Any, axis: int) -> Any:
    if kind.shape[axis] is not None:
        return WORD(kind.shape[axis])
    return builder.extract_value(buffer, 1 + axis)


@type_callable(len)
def _type_len(context: Any) -> Any:
    return lambda buffer: types.int64 if isinstance(buffer, BufferType) else None


@lower_builtin(len, BufferType)
def _len(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _length(builder, signature.args[0], values[0], 0)


@type_callable(operator.getitem)
def _type_getitem(context: Any) -> Any:
    def typer(holder: Any, index: Any) -> Any:
        if isinstance(holder, BufferType) and isinstance(index, types.Integer):
            return holder.element()(holder, types.int64)
        if isinstance(holder, SeriesType) and isinstance(index, types.Integer):
            return holder.member(holder, types.int64)
        return None

    return typer


@lower_builtin(operator.getitem, BufferType, types.int64)
def _getitem(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, (buffer, offset) = signature.args[0], values
    shape = [_length(builder, kind, buffer, axis) for axis in range(1, kind.axes)]
    for length in shape:
        offset = builder.mul(offset, length)
    pointer = builder.gep(builder.extract_value(buffer, 0), [offset], inbounds=True)
    if not shape:
        return builder.load(pointer, align=8)
    row = context.get_value_type(signature.return_type)
    return cgutils.make_anonymous_struct(builder, [pointer, *shape], row)


@lower_builtin(operator.getitem, SeriesType, types.int64)
def _get_member(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    words, index = values
    return builder.gep(words, [builder.mul(index, WORD(signature.return_type.size))])


@type_callable(operator.setitem)
def _type_setitem(context: Any) -> Any:
    def typer(buffer: Any, index: Any, value: Any) -> Any:
        if isinstance(buffer, BufferType) and buffer.axes == 1 and isinstance(index, types.Integer):
            return types.none(buffer, types.int64, buffer.item)
        return None

    return typer


@lower_builtin(operator.setitem, BufferType, types.int64, types.Any)
def _setitem(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    buffer, index, value = values
    pointer = builder.gep(builder.extract_value(buffer, 0), [index], inbounds=True)
    builder.store(value, pointer, align=8)
    return context.get_dummy_value()
