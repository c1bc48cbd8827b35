"""Composable algorithms for up-concave maximisation.

The names in `upconcave.__all__` are the public interface. Everything else may change.

>>> from upconcave import BQM0, FOTZO, OMBQ, SFTT, SO_OGA
>>> algorithm = SFTT(FOTZO(OMBQ(SO_OGA(), BQM0())))
>>> str(algorithm.feedback), algorithm.exponent
('bandit', Fraction(4, 5))
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from upconcave.public import *  # noqa: F403
else:
    # Imported on first use, so that a job which only passes its task on need not load NumPy.

    def __getattr__(name: str) -> Any:
        public = importlib.import_module("upconcave.public")
        if name != "__all__" and name not in public.__all__:
            raise AttributeError(f"module 'upconcave' has no attribute {name!r}")
        return getattr(public, name)

    def __dir__() -> list[str]:
        return list(__getattr__("__all__"))
