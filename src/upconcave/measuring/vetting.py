"""Catch the mistakes in a user's own code that would otherwise give wrong numbers in silence."""

from typing import Any

import numpy as np

from upconcave.algorithms.linearization import call_in_place
from upconcave.algorithms.ombq import Quadratized
from upconcave.errors import InputError
from upconcave.kernel import Engine, random_stream
from upconcave.kernel.engine import parts
from upconcave.measuring.arena import Arena
from upconcave.measuring.experiment import Experiment
from upconcave.problems.probes import Probe

_ROUNDS = 128


def check_interfaces(experiment: Experiment) -> None:
    """Quick enough to run before any job starts."""
    arena = Arena(experiment, _ROUNDS)
    _check_probe(arena.probe)
    for part in parts(arena.recipe.start(arena.setting())):
        if isinstance(part, Quadratized):
            x, scratch = part.memory[0], np.zeros_like(part.memory[0])
            call_in_place(part.rule.action, x, scratch)
            z: Any = 0.5
            if part.draws.ndim > 1:
                z = part.draws[0]
                call_in_place(part.rule.draw, random_stream(0), z)
            call_in_place(part.rule.query, x, z, scratch)
            call_in_place(part.rule.estimate, x, z, scratch)
            call_in_place(part.learner.update, part.memory, scratch)


def check_engines_agree(experiment: Experiment) -> None:
    """Compiled code checks no index, and does not count a negative one from the end."""
    arena = Arena(experiment, _ROUNDS)
    if arena.engine is Engine.LANES:
        plain = arena.game(Engine.INTERPRETED, 1.0, (0,)).play().rewards
        if not np.allclose(arena.game(Engine.COMPILED, 1.0, (0,)).play().rewards, plain, 1e-9):
            raise InputError(
                f"{arena.recipe!r}: compiled code and plain Python disagree; look for a "
                "negative index, or for state that is kept outside the arrays"
            )


def _check_probe(probe: Probe) -> None:
    domain, step = probe.domain, 1e-6
    if len(probe.targets) != 2:
        raise InputError(f"the probe needs two targets, not {len(probe.targets)}")
    comparators = [domain.as_point(x, "a comparator of the probe") for x in probe.comparators]
    if not comparators or not all(map(domain.contains, comparators)):
        raise InputError("the probe needs comparators, all of them in its set")
    offset = comparators[0] - domain.center
    x = domain.center + offset / 3
    for target in probe.targets:
        gradient = np.zeros(domain.dimension)
        call_in_place(target.gradient, x, gradient)
        nudges = step * np.eye(domain.dimension)
        slopes = [(target.value(x + e) - target.value(x - e)) / (2 * step) for e in nudges]
        if not np.allclose(gradient, slopes, atol=1e-4 * probe.functions.lipschitz):
            raise InputError("a target of the probe has a gradient that misses its values")
