"""Have Numba translate one function into LLVM code, and no further.

Numba would optimise and assemble every callee on its own before inlining it, at each level of
nesting. Here a function is only translated, and LLVM works once, on the whole task.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

from numba import config, types
from numba.core import compiler, typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.compiler_machinery import PassManager
from numba.core.errors import NumbaError, UnsupportedBytecodeError
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.targetconfig import ConfigStack

from upconcave.errors import InputError

_BRANCH = "select with `where`, or test with `anywhere`, in place of branching on an entry"
_SCALARS = "write loops over single entries, without NumPy, as docs/plugins.md describes"
_RESOLVED: dict[tuple[Any, ...], tuple[Any, Any, Any]] = {}
_OF_PYTHON = ("builtins", "_operator", "math")
_resolve = types.Function.get_call_type


class Translation(NamedTuple):
    module: Any
    name: str  # the function's, in the module
    result: Any  # the type that it returns
    needs_threads: bool  # which Numba started as it compiled a helper


class Unoptimised(JITCodeLibrary):
    """LLVM code that is only ever linked into its caller."""

    def add_linking_library(self, library: Any) -> None:
        if library is not rtsys.library:  # nothing here counts references
            super().add_linking_library(library)

    def _optimize_functions(self, module: Any) -> None:
        pass

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _ScalarCompiler(compiler.CompilerBase):
    """Numba's passes, less those for arrays, closures and reference counts."""

    def define_pipelines(self) -> list[Any]:
        passes = PassManager("scalar")
        for each in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.RewriteSemanticConstants,
            untyped_passes.DeadBranchPrune,
            untyped_passes.GenericRewrites,
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            typed_passes.PreLowerStripPhis,
            typed_passes.NativeLowering,
            typed_passes.NoPythonBackend,
        ):
            passes.add_pass(each)
        passes.finalize()
        return [passes]


def translate(function: Any, arguments: tuple[Any, ...]) -> Translation:
    if not any(isinstance(constant, CodeType) for constant in function.__code__.co_consts):
        try:
            return _translate(function, arguments, _ScalarCompiler)
        except InputError:  # a callee's
            raise
        except Exception:  # all the passes may manage it, and else say best what is wrong
            pass
    try:
        return _translate(function, arguments, compiler.Compiler)
    except (NumbaError, UnsupportedBytecodeError) as error:
        raise InputError(_explain(function, error)) from error


def _translate(function: Any, arguments: tuple[Any, ...], passes: type) -> Translation:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.forceinline, flags.nrt, flags.error_model = True, False, "numpy"
    typing, target = cpu_target.typing_context, cpu_target.target_context
    library = Unoptimised(target.codegen(), function.__qualname__)
    result = compiler.compile_extra(
        typing, target, function, arguments, None, flags, {}, library, passes
    )
    library.finalize()
    name, kind = result.fndesc.mangled_name, result.signature.return_type
    return Translation(library._final_module, name, kind, bool(library._reload_init))


def _explain(function: Any, error: Exception) -> str:
    lines = (line.strip() for line in str(error).splitlines() if "Failed in" not in line)
    code = function.__code__
    line = getattr(getattr(error, "loc", None), "line", code.co_firstlineno)
    place = f"{Path(code.co_filename).name}, line {line}"
    cause = " ".join(islice(filter(None, lines), 2 if ">>>" in str(error) else 1))
    advice = _BRANCH if "class 'bool'" in cause else _SCALARS
    return f"{place}: {function.__qualname__} does not compile; {advice} ({cause})"


@contextmanager
def compiling() -> Iterator[None]:
    """Settings of Numba and Python that hold only while one of our tasks is compiled.

    Lanes cannot be interpreted, so NUMBA_DISABLE_JIT is left to the user's own functions.
    """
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
