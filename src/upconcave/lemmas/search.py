"""Search sets and pairs for the function on which a linearization earns the least."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from upconcave.algorithms.linearization import Linearization
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, random_stream
from upconcave.lemmas.checking import in_class, ratio_of
from upconcave.lemmas.claim import Claim
from upconcave.lemmas.classes import LemmaClass
from upconcave.lemmas.points import into, pairs
from upconcave.lemmas.programme import worst_function
from upconcave.lemmas.quadrature import Breach, Breached, Quadrature, quadrature
from upconcave.lemmas.witness import Witness
from upconcave.problems.domain import Domain

_COARSE_CELLS = 2
_COARSE_NODES, _FINE_NODES = 128, 2048
_CHECK_DRAWS = (512, 4096)  # in each replicate; the second only if the first leaves doubt
_OTHER_POINTS = 6  # how many x each set after the first gets
_STEPS = 18
_FINALISTS = 4
_TIE = 1e-3  # the earlier, simpler set wins a tie


@dataclass(frozen=True, kw_only=True, eq=False)
class Finding:
    """The `ratio` that the `witness` allows at (x, y), within `error`. The best α is no larger.

    A `breach` at x ends the search, and leaves no ratio, y or witness. `sets` is how many were
    searched, and `refusals` has the linearization's reasons for declining the others.
    """

    claimed: float
    beta: float
    domain: Domain
    x: Array
    action: Array
    y: Array | None = None
    ratio: float | None = None
    error: float = 0.0
    witness: Witness | None = None
    breach: Breach | None = None
    sets: int = 1
    refusals: tuple[InputError, ...] = ()

    @property
    def holds(self) -> bool:
        """Whether the claim has survived, which does not prove it."""
        return self.ratio is not None and self.ratio + self.error >= self.claimed


class _Trial(NamedTuple):
    claim: Claim
    x: Array
    y: Array
    ratio: float
    witness: Witness

    @property
    def share(self) -> float:
        return _share(self.ratio, self.claim.alpha)


def search_lemma(
    linearization: Linearization,
    function_class: str,
    gamma: float = 1.0,
    curvature: float = 1.0,
    domain: Domain | None = None,
    alpha: float | None = None,
    *,
    cells: int = 16,
    points: int = 16,
) -> Finding:
    """The finding whose ratio is the least share of the claim, on `domain` or the usual sets.

    `alpha` replaces the linearization's own claim on every set that is searched, so give a
    `domain` with it if the true α depends on the set. `cells` is the side of the fine grid, and
    `points` is how many x the first set gets.
    """
    if not isinstance(linearization, Linearization):
        raise InputError(f"expected a linearization such as BQM0(), not {linearization!r}")
    kind = LemmaClass(function_class, gamma, curvature)
    if domain is not None:
        kind.check_set(domain)
    claims, refusals = [], []
    for each in kind.usual_sets() if domain is None else [domain]:
        try:
            claims.append(Claim(linearization, kind, each, alpha))
        except InputError as refusal:
            refusals.append(refusal)
    if not claims:
        raise refusals[0]
    try:
        finding = _decide(_finalists(claims, points), cells)
    except Breached as broken:
        finding = replace(_finding(broken.claim, broken.x), breach=broken.breach)
    return replace(finding, sets=len(claims), refusals=tuple(refusals))


def _share(ratio: float, claimed: float) -> float:
    return 1 + (ratio - claimed) / max(claimed, _TIE)  # a claim may be 0


def _finding(claim: Claim, x: Array) -> Finding:
    return Finding(
        claimed=claim.alpha, beta=claim.beta, domain=claim.domain, x=x, action=claim.action(x)
    )


def _trials(claim: Claim, nodes: Quadrature, ys: list[Array], cells: int) -> Iterator[_Trial]:
    for y in ys:
        if worst := worst_function(claim, nodes, y, cells):
            yield _Trial(claim, nodes.x, y, *worst)


def _finalists(claims: list[Claim], points: int) -> list[_Trial]:
    """Screen each set coarsely, and walk downhill from the worst pair of all."""
    rng, leaders = random_stream(0), list[_Trial]()
    for claim in claims:
        trials = list[_Trial]()
        for x, ys in pairs(claim.domain, _OTHER_POINTS if leaders else points, rng):
            trials += _trials(claim, quadrature(claim, x, _COARSE_NODES), ys, _COARSE_CELLS)
        leaders += sorted(trials, key=_rank)[: 1 if leaders else 2]
    if not leaders:
        return []
    # The first set's always go on: a fine grid lowers their ratios, and not those beyond the plane.
    chosen = leaders[:2] + sorted(leaders[2:], key=_rank)[: _FINALISTS - 2]
    worst = min(chosen, key=_rank)
    walked = _downhill(worst, rng)
    return chosen if walked is worst else [*chosen, walked]


def _rank(trial: _Trial) -> int:
    return round(trial.share / _TIE)


def _downhill(trial: _Trial, rng: Stream) -> _Trial:
    claim = trial.claim
    domain = claim.domain
    for step in range(_STEPS):
        pair, moved = [trial.x, trial.y], int(step % 3 == 2)
        stride = 0.4 * 0.88**step * (domain.upper - domain.lower)
        some = rng.random(domain.dimension) < 2 / (1 + domain.dimension)
        pair[moved] = into(domain, pair[moved] + stride * some * rng.normal(size=len(some)))
        for new in _trials(
            claim, quadrature(claim, pair[0], _COARSE_NODES), pair[1:], _COARSE_CELLS
        ):
            if new.share < trial.share - _TIE:
                trial = new
    return trial


def _decide(finalists: list[_Trial], cells: int) -> Finding:
    """Solve each pair finely. Check the worst, and any other that may yet prove worse."""
    members = list[_Trial]()
    for coarse in finalists:
        claim, x, y, *_ = coarse
        solved = [*_trials(claim, quadrature(claim, x, _FINE_NODES), [y], cells), coarse]
        # The coarse witness stands in if the solver fails, or misses the class.
        members += [trial for trial in solved if in_class(trial.witness, claim.kind)][:1]
    members.sort(key=_rank)
    if not members:
        raise InputError("the linear programme is too ill-conditioned for this set and rule")
    best = _checked(members[0])
    for trial in members[1:]:
        # The quadrature may have flattered the best so far, which its check then shows.
        if best.holds and trial.share < max(1, _sure_share(best) - _TIE):
            best = min(best, _checked(trial), key=_sure_share)
    return best


def _sure_share(finding: Finding) -> float:
    assert finding.ratio is not None
    return _share(finding.ratio + finding.error, finding.claimed)


def _checked(trial: _Trial) -> Finding:
    claim, x, y, _, witness = trial
    for count in _CHECK_DRAWS:
        ratio, error = ratio_of(claim, witness, x, y, count)
        if not ratio + error / 4 < claim.alpha <= ratio + error:
            break
    return replace(_finding(claim, x), y=y, ratio=ratio, error=error, witness=witness)
