"""Settings of Numba and Python that hold only while one of our tasks is compiled."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba import config, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.targetconfig import ConfigStack

_RESOLVED: dict[tuple[Any, ...], tuple[Any, Any, Any]] = {}
_OF_PYTHON = ("builtins", "_operator", "math")
_resolve = types.Function.get_call_type


@contextmanager
def compiling() -> Iterator[None]:
    """Lanes cannot be interpreted, so NUMBA_DISABLE_JIT is left to the user's own functions."""
    with global_compiler_lock:
        disabled, collecting = config.DISABLE_JIT, gc.isenabled()
        config.DISABLE_JIT, types.Function.get_call_type = False, _resolve_once
        gc.disable()
        try:
            yield
        finally:
            config.DISABLE_JIT, types.Function.get_call_type = disabled, _resolve
            if collecting:
                gc.enable()


def _resolve_once(function: Any, context: Any, arguments: Any, keywords: Any) -> Any:
    """Numba tries every meaning of `+` each time that it meets one, and thrice over."""
    flags = ConfigStack.top_or_none()
    ours = flags is not None and flags.no_compile  # a user's helper may have other options
    if keywords or not ours or getattr(function.typing_key, "__module__", None) not in _OF_PYTHON:
        return _resolve(function, context, arguments, keywords)
    key = id(function), *arguments
    if key not in _RESOLVED:
        signature = _resolve(function, context, arguments, keywords)
        # Holding the function keeps its id from being reused.
        _RESOLVED[key] = signature, function.get_impl_key(signature), function
    signature, meaning, _ = _RESOLVED[key]
    function._impl_keys[signature.args] = meaning
    return signature
