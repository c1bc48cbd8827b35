"""Check the arguments of `measure`, and run the experiment that a row of the pipeline would."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.recipe import Recipe, Setting
from upconcave.errors import InputError
from upconcave.kernel.engine import parts
from upconcave.measuring.arena import Arena
from upconcave.measuring.bank import sample_bank
from upconcave.measuring.effort import with_enough_seeds
from upconcave.measuring.experiment import MAX_SEEDS, MIN_SEEDS, RAYS, Experiment, Table, stream_of
from upconcave.measuring.judgement import judge
from upconcave.measuring.lemma import check_lemma
from upconcave.measuring.points import Point, worst_case
from upconcave.measuring.rate import ClaimedRate, judge_rate
from upconcave.measuring.ratio import judge_ratio
from upconcave.measuring.skeleton import skeleton_of
from upconcave.measuring.trap_search import USUAL_MINUTES, search_traps
from upconcave.measuring.vetting import (
    check_engines_agree,
    check_engines_agree_on_traps,
    check_interfaces,
)
from upconcave.notebook.measurement import Measurement
from upconcave.notebook.progress_bar import ProgressBar
from upconcave.notebook.usual_window import usual_half_width, usual_horizons
from upconcave.problems.probes import PROBES, Probe
from upconcave.settings import checked_values as values
from upconcave.settings.windows import read_horizons

# Offline nothing is played, so the tables name the feedback that may be asked anywhere.
_OFFLINE_FEEDBACK = {Feedback.SEMIBANDIT: Feedback.GRADIENT, Feedback.BANDIT: Feedback.VALUE}


def measure(
    recipe: Recipe,
    function_class: str | Probe = "origin",
    table: str | None = None,
    *,
    ray: str | None = None,
    feedback: str | None = None,
    ratio: float | None = None,
    exponent: float | Fraction | None = None,
    path_exponent: float | Fraction | None = None,
    horizons: Iterable[int] | str | None = None,
    seeds: int | None = None,
    seed: int = 0,
    noise: float = 0.5,
    tolerance: float = 0.05,
    trap_minutes: float = USUAL_MINUTES,
    row: str | None = None,
    progress: bool = True,
) -> Measurement:
    """Test a claim about `recipe` as the pipeline tests a row, with no Snakemake and no files.

    `function_class` is origin, general, nonmono, downclosed or a `Probe`. `table` is online (the
    default, but for an offline recipe), offline, adaptive or dynamic; a dynamic claim is tested
    along one `ray`. The claim is the `ratio` α, the `exponent` of T (offline, of 1/ε) and the
    `path_exponent` of 1 + P_T. These and the `feedback` are by default the recipe's own.

    The random streams derive from `seed` and from the id `row`, by default
    "<table>-<class>-<feedback>". With a row's id and window, the numbers are its own. Without
    `seeds`, their number is chosen as in the `paper` preset.

    >>> from upconcave import BQM0, OMBQ, SO_OGA
    >>> measure(OMBQ(SO_OGA(), BQM0()), progress=False).verdict
    'tight'
    """
    if not isinstance(recipe, Recipe):
        raise InputError(f"measure needs an algorithm such as OMBQ(OGA(), BQM0()), not {recipe!r}")
    class_name, probe = _probe(function_class)
    kind = _table(table, recipe)
    ray_name, offered = _ray(ray, kind), _feedback(feedback, recipe, kind)
    noise = 0.0 if offered.exact else values.real(noise, "noise", 0, 100)
    tolerance = values.real(tolerance, "tolerance", 0.001, 0.5)
    patience = values.real(trap_minutes, "trap_minutes", 0, 10_000)
    theta = str(recipe.query_exponent) if "theta" in recipe.from_row else ""
    name = f"{kind}-{class_name}-{offered}" if row is None else values.text(row, "row")
    if ratio is None:
        ratio = recipe.ratio(Setting.of(probe.domain, 2**7, replace(probe.functions, noise=noise)))
    claim = _claim(recipe, kind, exponent, path_exponent)
    experiment = Experiment(
        recipe=recipe,
        probe=probe,
        table=kind,
        ray=RAYS.get(ray_name),
        feedback=offered,
        alpha=values.real(ratio, "ratio", 1e-9, 1),
        noise=noise,
        horizons=(),
        seeds=0,
        seed=values.integer(seed, "seed", 0, 2**32 - 1),
        stream=stream_of(name, theta, ray_name),
    )
    check_interfaces(experiment)
    experiment = _with_window(experiment, horizons, seeds)
    if isinstance(function_class, Probe) or _plays_users_code(experiment):
        check_engines_agree(experiment)
        check_engines_agree_on_traps(experiment)
    with ProgressBar(shown=progress) as bar:
        points = _points(experiment, "rate", bar)
        traps = search_traps(experiment, 60 * patience, bar.of_stages)
        skeleton, bones = skeleton_of(experiment), None
        if skeleton:
            found = _points(skeleton, "skeleton", bar)
            bones = judge_rate(found, claim, experiment.ray, tolerance)
        bar.restart("lemma")
        lemma = check_lemma(experiment)
    rate = judge_rate(points, claim, experiment.ray, tolerance)
    line = judge(rate, judge_ratio(traps, experiment.alpha, claim, tolerance), bones, lemma)
    setting = ", ".join(filter(None, [class_name, kind, ray_name, f"{offered} feedback"]))
    return Measurement(setting, experiment, claim, line, points, traps)


def _plays_users_code(experiment: Experiment) -> bool:
    """The package's own is tested in every engine, and checking it again costs a compilation."""
    player = experiment.recipe.start(Arena(experiment, experiment.horizons[0]).setting())
    records = (type(part) for part in parts(player) if hasattr(part, "_fields"))
    return any(not kind.__module__.startswith("upconcave.") for kind in records)


def _points(experiment: Experiment, check: str, bar: ProgressBar) -> list[Point]:
    experiment = with_enough_seeds(experiment)
    progress = bar.of_bank(check, experiment)
    samples = (sample_bank(experiment, horizon, None, progress) for horizon in experiment.horizons)
    return [worst_case(sample, experiment.table) for sample in samples]


def _probe(function_class: str | Probe) -> tuple[str, Probe]:
    if isinstance(function_class, Probe):
        return "probe", function_class
    name = values.choice(function_class, "function_class", PROBES)
    return name, PROBES[name]


def _table(name: str | None, recipe: Recipe) -> Table:
    if name is None:
        return Table.OFFLINE if recipe.guarantee is Guarantee.OFFLINE else Table.ONLINE
    return Table(values.choice(name, "table", list(Table)))


def _ray(name: str | None, table: Table) -> str:
    if table is Table.DYNAMIC:
        return values.choice("still" if name is None else name, "ray", RAYS)
    if name is not None:
        raise InputError("ray: only the dynamic table has rays")
    return ""


def _feedback(name: str | None, recipe: Recipe, table: Table) -> Feedback:
    if name is not None:
        return Feedback(values.choice(name, "feedback", list(Feedback)))
    own = recipe.feedback
    return _OFFLINE_FEEDBACK.get(own, own) if table is Table.OFFLINE else own


def _claim(
    recipe: Recipe,
    table: Table,
    exponent: float | Fraction | None,
    path_exponent: float | Fraction | None,
) -> ClaimedRate:
    low, high = (0.01, 100) if table is Table.OFFLINE else (0, 1)
    power = recipe.exponent if exponent is None else exponent
    if table is not Table.DYNAMIC and path_exponent is not None:
        raise InputError("path_exponent: only a dynamic claim has one")
    if table is Table.DYNAMIC and path_exponent is None:
        if recipe.guarantee is not Guarantee.DYNAMIC:
            raise InputError(f"{recipe!r} makes no dynamic claim of its own: give a path_exponent")
        path_exponent = recipe.path_exponent
    return ClaimedRate(
        table=table,
        exponent=_fraction(power, "exponent", low, high),
        path_exponent=_fraction(path_exponent or 0, "path_exponent", 0, 1),
        logarithmic=exponent is None and power == 0,
    )


def _fraction(number: float | Fraction, what: str, low: float, high: float) -> Fraction:
    plain = float(number) if isinstance(number, Fraction) else number
    return Fraction(values.real(plain, what, low, high)).limit_denominator(10**6)


def _with_window(
    experiment: Experiment, horizons: Iterable[int] | str | None, seeds: int | None
) -> Experiment:
    if horizons is None:
        window = usual_horizons(experiment)
    else:
        listed = isinstance(horizons, Iterable) and not isinstance(horizons, str)
        window = read_horizons(list(horizons) if listed else horizons, "horizons")
    experiment = replace(experiment, horizons=window)
    if seeds is None:
        return replace(experiment, seeds=MIN_SEEDS, half_width=usual_half_width(experiment))
    return replace(experiment, seeds=values.integer(seeds, "seeds", MIN_SEEDS, MAX_SEEDS))
