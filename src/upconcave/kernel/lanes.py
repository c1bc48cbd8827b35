"""A Numba number that is `LANES` numbers, and the words of `language` as machine code."""

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import lower_builtin, lower_cast, models, register_model, type_callable

from upconcave.kernel.language import (
    LANES,
    anywhere,
    lane,
    lane_count,
    multiply_add,
    where,
    with_lane,
)

VECTOR = ir.VectorType(ir.DoubleType(), LANES)
BITS = ir.VectorType(ir.IntType(1), LANES)
WORDS = ir.VectorType(ir.IntType(64), LANES)
SCALARS = (types.Float, types.Integer, types.Boolean)


class WideType(types.Type):
    """A type that the scalars in `narrow` widen to, so that `total = 0.0` can gather lanes."""

    narrow: tuple[type, ...]

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, self.narrow) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, self.narrow) else None

    def accepts(self, *kinds: Any) -> bool:
        return self in kinds and all(k == self or isinstance(k, self.narrow) for k in kinds)


class LanesType(WideType):
    narrow = SCALARS


class MaskType(WideType):
    narrow = (types.Boolean,)


lanes, mask = LanesType("lanes"), MaskType("mask")
register_model(LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))
register_model(MaskType)(lambda manager, kind: models.PrimitiveModel(manager, kind, BITS))


def _broadcast(builder: Any, vector: Any, value: Any) -> Any:
    first = builder.insert_element(vector(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _widen_number(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return _broadcast(builder, VECTOR, context.cast(builder, value, source, types.float64))


for _scalar in SCALARS:
    lower_cast(_scalar, LanesType)(_widen_number)
lower_cast(types.Boolean, MaskType)(lambda c, builder, s, t, bit: _broadcast(builder, BITS, bit))


def _define(function: Any, signature: Any, applies: Callable[..., bool], emit: Any) -> None:
    """Teach Numba a function directly: an `overload` would compile each use on its own."""
    typers = {
        1: lambda a: signature if applies(a) else None,
        2: lambda a, b: signature if applies(a, b) else None,
        3: lambda a, b, c: signature if applies(a, b, c) else None,
    }
    type_callable(function)(lambda context: typers[len(signature.args)])
    lower_builtin(function, *signature.args)(lambda c, builder, s, values: emit(builder, *values))


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, *values: Any) -> Any:
        kind = ir.FunctionType(VECTOR, [VECTOR] * len(values))
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f64")
        return builder.call(function, values)

    return emit


def _exp(builder: Any, x: Any) -> Any:
    """exp(x) = 2^n exp(r) with |r| ≤ ln(2)/2, by a Taylor series; LLVM's own goes lane by lane."""
    fused = _llvm("fmuladd")
    rounder = VECTOR(1.5 * 2**52)  # adding it leaves the nearest integer in the low bits
    shifted = fused(builder, x, VECTOR(1 / math.log(2)), rounder)
    whole = builder.fsub(shifted, rounder)
    log_two_head, log_two_tail = 0.6931471803691238, 1.9082149292705877e-10
    rest = fused(builder, whole, VECTOR(-log_two_head), x)
    rest = fused(builder, whole, VECTOR(-log_two_tail), rest)
    terms, power = [VECTOR(1 / math.factorial(order)) for order in range(13)], rest
    while len(terms) > 1:  # Estrin's scheme: Horner's would wait on each product in turn
        pairs = zip(terms[::2], terms[1::2], strict=False)
        odd_one_out = terms[-1:] * (len(terms) % 2)
        terms = [fused(builder, high, power, low) for low, high in pairs] + odd_one_out
        power = builder.fmul(power, power)
    exponent = builder.shl(builder.add(builder.bitcast(shifted, WORDS), WORDS(1023)), WORDS(52))
    result = builder.fmul(terms[0], builder.bitcast(exponent, VECTOR))
    result = builder.select(builder.fcmp_ordered("<", x, VECTOR(-708.0)), VECTOR(0.0), result)
    return builder.select(builder.fcmp_ordered(">", x, VECTOR(709.0)), VECTOR(math.inf), result)


def _compare(sign: str) -> Callable[..., Any]:
    if sign == "!=":
        return lambda builder, a, b: builder.fcmp_unordered(sign, a, b)
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


def _prefer(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, b, a), b, a)


def _any_bit(builder: Any, bits: Any) -> Any:
    word = builder.bitcast(bits, ir.IntType(LANES))
    return builder.icmp_unsigned("!=", word, word.type(0))


_Builder = ir.IRBuilder
_ON_LANES: list[tuple[Any, ...]] = [
    (lanes(lanes, lanes), _Builder.fadd, operator.add, operator.iadd),
    (lanes(lanes, lanes), _Builder.fsub, operator.sub, operator.isub),
    (lanes(lanes, lanes), _Builder.fmul, operator.mul, operator.imul),
    (lanes(lanes, lanes), _Builder.fdiv, operator.truediv, operator.itruediv),
    (lanes(lanes, lanes), _llvm("pow"), operator.pow),
    (lanes(lanes, lanes), _prefer("<"), min),
    (lanes(lanes, lanes), _prefer(">"), max),
    (lanes(lanes, lanes, lanes), _llvm("fmuladd"), multiply_add),
    (lanes(lanes), _Builder.fneg, operator.neg),
    (lanes(lanes), _llvm("fabs"), abs),
    (lanes(lanes), _llvm("sqrt"), math.sqrt),
    (lanes(lanes), _llvm("log"), math.log),
    (lanes(lanes), _exp, math.exp),
    (mask(lanes, lanes), _compare("<"), operator.lt),
    (mask(lanes, lanes), _compare("<="), operator.le),
    (mask(lanes, lanes), _compare(">"), operator.gt),
    (mask(lanes, lanes), _compare(">="), operator.ge),
    (mask(lanes, lanes), _compare("=="), operator.eq),
    (mask(lanes, lanes), _compare("!="), operator.ne),
    (mask(mask, mask), _Builder.and_, operator.and_, operator.iand),
    (mask(mask, mask), _Builder.or_, operator.or_, operator.ior),
    (types.boolean(mask), _any_bit, anywhere),
    (types.intp(lanes), lambda builder, value: cgutils.intp_t(LANES), lane_count),
]
for _signature, _emit, *_functions in _ON_LANES:
    for _function in _functions:
        _define(_function, _signature, _signature.args[0].accepts, _emit)


def _wide_first(first: Any, *others: Any) -> bool:
    return first == lanes


def _narrow(*kinds: Any) -> bool:
    return all(isinstance(kind, SCALARS) for kind in kinds)


def _wide_choice(condition: Any, *sides: Any) -> bool:
    return condition == mask or lanes in sides


_float, _index = types.float64, types.intp
_define(where, lanes(mask, lanes, lanes), _wide_choice, _Builder.select)
_define(lane, _float(lanes, _index), _wide_first, _Builder.extract_element)
_define(
    with_lane,
    lanes(lanes, _index, _float),
    _wide_first,
    lambda builder, value, index, share: builder.insert_element(value, share, index),
)
_define(where, _float(types.boolean, _float, _float), _narrow, _Builder.select)
_define(
    multiply_add,
    _float(_float, _float, _float),
    _narrow,
    lambda builder, first, second, addend: builder.fadd(builder.fmul(first, second), addend),
)
_define(anywhere, types.boolean(types.boolean), _narrow, lambda builder, bit: bit)
_define(lane_count, _index(_float), _narrow, lambda builder, value: cgutils.intp_t(1))
_define(lane, _float(_float, _index), _narrow, lambda builder, value, index: value)
_define(with_lane, _float(_float, _index, _float), _narrow, lambda b, v, i, share: share)
