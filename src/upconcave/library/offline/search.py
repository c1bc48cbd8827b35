"""The default of `maximize`: the theorem's run, with its answer polished and certified."""

import math
from dataclasses import replace

from upconcave.algorithms.extra.adagrad import AdaGrad
from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.otb import OTB
from upconcave.algorithms.recipe import Setting
from upconcave.algorithms.zeroth_order import FOTZO2P
from upconcave.function_classes import DeclaredClass
from upconcave.kernel import Array, random_stream
from upconcave.library.functions import UserObjective, differ
from upconcave.library.geometry import Geometry
from upconcave.library.offline.ascent import Ascent, BoostedAscent, polish
from upconcave.library.offline.certificate import Certificate, Tangent
from upconcave.library.offline.slopes import Differences, Gradients, Slopes
from upconcave.library.progress import ProgressReporter
from upconcave.library.sampling import ordinary_point, sample_bounds

_FIRST_STAGE = 16  # the queries of the theorem's first stage, in tangents
_SHORT_STAGE = 8  # the same after a greedy start, and the steps that polish it
_RESTARTS, _RESTARTING = 16, 100  # the most in a stage, and the tangents after which none begins
_POLISHING = 100  # the most steps from one start
_PATIENCE = 3  # stages without progress
_PROGRESS = 1e-4  # the least relative gain that counts
_GAIN_OVER_GREEDY = 0.01  # that is worth the whole search
_RAY = (1e-5, 0.125, 0.375, 0.625, 0.875)  # values of z at which the certificate takes tangents


class DefaultSearch:
    """`candidates` holds the theorem's point, or with exact values one that is at least as good."""

    def __init__(
        self,
        objective: UserObjective,
        declared: DeclaredClass,
        setting: Setting,
        feedback: Feedback,
        seed: int,
    ) -> None:
        self._objective, self._seed, self._rng = objective, seed, random_stream(seed, 0, 0, 2)
        self._geometry = geometry = Geometry(setting.domain)
        # From values that are noisy or few, the theorem's run learns far less than polishing does.
        few = feedback.exact and setting.horizon < _FIRST_STAGE * setting.domain.dimension
        self._rounds = math.ceil(setting.horizon / (8 if few or feedback is Feedback.VALUE else 2))
        self._setting, self._monotone = replace(setting, horizon=self._rounds), declared.monotone
        stack = declared.definition.algorithm_on(AdaGrad())
        self.slopes: Slopes
        if feedback.first_order:
            point, record = ordinary_point(setting.domain), objective.record
            record.exact = record.exact and not objective.is_noisy(point)
            exact = record.exact and not objective.has_noisy_gradient(point)
            self.slopes, self.recipe = Gradients(objective, exact), OTB(stack)
        else:
            self.slopes = Differences(objective, geometry, declared.gamma, self._rounds, self._rng)
            self.recipe = OTB(FOTZO2P(stack, delta=self.slopes.delta))
        linearization = declared.definition.linearization()
        self.ratio, self._beta = linearization.alpha(setting), linearization.beta(setting)
        rule, draws = linearization.rule(setting), random_stream(seed, 0)
        self._boosted = BoostedAscent(geometry, setting.start, rule, draws)
        self._plain = Ascent(geometry, setting.start)
        self._lowest = geometry.project(setting.domain.lower)
        self._drawn = int(self._rng.integers(self._rounds))
        self._theorems_point = setting.start
        self._spare = (setting.horizon - self._rounds) * self.slopes.per_round
        if feedback.exact and isinstance(self.slopes, Differences):
            self.slopes.fit_into(self._spare)
        self.trusts_gradients = feedback.first_order and self.slopes.exact
        self._best, self._lowest_peak = -math.inf, math.inf
        self.certificate = Certificate(geometry, declared)
        self.candidates: list[Array] = []
        self.sampled = objective.record.calls

    def run(self, reporter: ProgressReporter, greedy: Array | None = None) -> None:
        """`greedy` is the greedy choice of a set function's items, which is hard to beat."""
        self._reporter, slopes = reporter, self.slopes
        self._consider(self._setting.start)
        if greedy is not None:
            self._consider(greedy := self._geometry.project(greedy))
        with reporter:
            if slopes.exact and self._spare > slopes.per_tangent:
                if greedy is None or not self._settles(greedy):
                    self._run_in_stages()
            else:
                self._boost(self._rounds)
                self._plain = Ascent(self._geometry, self._boosted.mean)
                self._climb(self._spare // slopes.per_round)
        self._consider_ends()

    def was_misled(self, second_look: float) -> bool:
        """Whether values that passed for exact are noisy, as a rare 1 among 0s is.

        Then the best value seen was luck, or nothing but 0 was seen although f has a slope.
        """
        record = self._objective.record
        blind = not record.values.seen and record.gradients.seen > 0
        return blind or differ([self._best, second_look])

    def admit_noise(self) -> None:
        """Bring back the candidates that single values had ruled out."""
        self._objective.record.exact = False
        self.certificate.refute()
        self.candidates[:0] = [self._theorems_point, self._setting.start]
        self._consider_ends()

    def theorem_error(self) -> float | None:
        """None unless the theorem's run was played to its end."""
        if self._boosted.rounds < self._rounds or self._reporter.interrupted:
            return None
        record, slopes = self._objective.record, self.slopes
        if record.gradients.stated is None and isinstance(slopes, Differences):
            calls = record.calls
            sample_bounds([self._objective], self._setting.domain, False, self._seed)
            self.sampled += record.calls - calls
        regret = AdaGrad().regret(replace(self._setting, gradient_bound=slopes.spread()), 0.0)
        return self._beta * regret / self._rounds + slopes.bias()

    def _settles(self, greedy: Array) -> bool:
        """Try briefly to beat the greedy choice. Unless that gains much, a proof ends the run."""
        before = self._best
        self._certify(self.slopes.tangent(greedy))
        self._boost(min(_SHORT_STAGE, self._rounds))
        self._polish(self._boosted.mean, steps=_SHORT_STAGE)
        if self._best > before:
            self._polish(self.candidates[0])
        if not self._proves(self.ratio):
            self._certify_along_ray()
        return self._proves(self.ratio) and self._best <= (1 + _GAIN_OVER_GREEDY) * before

    def _run_in_stages(self) -> None:
        """Until the certificate proves the ratio, stages double in length and none is the last."""
        slopes, boosted = self.slopes, self._boosted
        first = _FIRST_STAGE * slopes.per_tangent // slopes.per_round
        length, stalled = first, 0
        for x in (self._setting.domain.center, self._random_vertex(), self._random_vertex()):
            self._consider(x)  # witnesses against a wrong class or gradient
        while True:
            before = self._best
            self._boost(min(length, self._rounds - boosted.rounds))
            self._polish(boosted.mean)
            self._certify_along_ray()
            if self._proves(1 - _PROGRESS):
                return
            # Plain ascent gets past kinks, and other starts reach other local maxima.
            self._climb(min(4 * first, (self._limit - slopes.queries) // (2 * slopes.per_round)))
            self._consider(self._plain.x)
            self._polish(self._plain.mean)
            self._restart()
            stalled = 0 if self._best - before > _PROGRESS * self._best else stalled + 1
            spent = slopes.queries + 2 * slopes.per_tangent >= self._limit
            if (stalled >= _PATIENCE or spent) and self._proves(self.ratio):
                return
            if boosted.rounds == self._rounds:
                return
            length = first if self._proves(self.ratio) else 2 * length

    @property
    def _limit(self) -> int:
        """The count of queries at which polishing has spent its part of the horizon."""
        return self._spare + self._boosted.rounds * self.slopes.per_round

    def _boost(self, rounds: int) -> None:
        for _ in range(rounds):
            if self._boosted.rounds == self._drawn:
                self._theorems_point = self._boosted.action
                self._consider(self._theorems_point)
            self._boosted.play(self.slopes)
            self._report(self._boosted.x)

    def _climb(self, rounds: int) -> None:
        plain = self._plain
        for _ in range(rounds):
            plain.step(self.slopes.rough(plain.x, plain.rounds + 1))
            self._report(plain.x)

    def _restart(self) -> None:
        """Once, or many times if polishing has ended on peaks of different heights."""
        limit = min(self._limit, self.slopes.queries + _RESTARTING * self.slopes.per_tangent)
        for _ in range(_RESTARTS):
            self._polish(self._random_vertex())
            if self.slopes.queries >= limit or self._lowest_peak > (1 - _PROGRESS) * self._best:
                return

    def _polish(self, x: Array, steps: int = _POLISHING) -> None:
        def reached(x: Array, value: float) -> None:
            self._keep(x, value)
            self._report(x)

        # Without monotonicity the certificate needs a tangent of its own, lower down.
        needy = not self._monotone and self.certificate.bound is None
        needy &= self._spare > 2 * self.slopes.per_tangent
        limit = self._limit - needy * self.slopes.per_tangent
        if tangent := polish(x, self.slopes, self._geometry, steps, limit, reached):
            self._lowest_peak = min(self._lowest_peak, tangent.value)
            self._certify(tangent)

    def _certify_along_ray(self) -> None:
        """The lemmas are averages of planes along the queries, so these prove nearly their α."""
        boosted, slopes, low = self._boosted, self.slopes, self._lowest
        for z in _RAY:
            x = low + z * (boosted.mean - low) if self._monotone else boosted.query(boosted.mean, z)
            if slopes.queries + slopes.per_tangent <= self._limit:
                self._certify(slopes.tangent(x))

    def _certify(self, tangent: Tangent) -> None:
        if not (self._objective.record.known_exact or self.slopes.repeats(tangent)):
            self.certificate.refute()
        self.certificate.add(tangent)

    def _proves(self, share: float) -> bool:
        return self.certificate.bound is not None and self._best >= share * self.certificate.bound

    def _random_vertex(self) -> Array:
        domain = self._setting.domain
        far = domain.diameter * self._rng.normal(size=domain.dimension)
        return self._geometry.project(domain.center + far)

    def _consider_ends(self) -> None:
        for x in (self._boosted.mean, self._plain.mean, self._plain.x):
            self._consider(x)

    def _consider(self, x: Array) -> None:
        if self._objective.record.exact:
            self._keep(x, self._objective.value(x))
        else:
            self.candidates.append(x)

    def _keep(self, x: Array, value: float) -> None:
        self.certificate.witness(x, value)
        if value > self._best:
            self._best, self.candidates = value, [x]

    def _report(self, x: Array) -> None:
        self._reporter.report(self.slopes.queries // self.slopes.per_round, x)
