"""Check the arguments of `measure`, and run the experiment that a row of the pipeline would."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.recipe import Recipe, Setting
from upconcave.checks.claim import MAX_LOG_POWER, ClaimedRate
from upconcave.checks.experiment import (
    MAX_SEEDS,
    MIN_HORIZON,
    MIN_SEEDS,
    RAYS,
    Experiment,
    SeedRule,
    Table,
    stream_of,
)
from upconcave.checks.judge import Evidence, follow_up, judge
from upconcave.checks.lemma.variants import variants_of
from upconcave.checks.lemma.verdict import check_lemma
from upconcave.checks.rate.evidence import play_rate
from upconcave.checks.rate.games import RateGames
from upconcave.checks.ratio.sequence_search import search_sequences
from upconcave.checks.ratio.trap_search import search_traps
from upconcave.checks.skeleton import skeleton_of
from upconcave.checks.user_code import (
    check_engines_agree,
    check_engines_agree_on_traps,
    check_interfaces,
)
from upconcave.errors import InputError
from upconcave.function_classes import PROBES
from upconcave.kernel import Engine
from upconcave.kernel.engine import parts
from upconcave.notebook.measurement import Measurement
from upconcave.notebook.progress_bar import ProgressBar
from upconcave.problems.probes import Probe
from upconcave.settings import checked_values as values
from upconcave.settings.config import DEFAULTS, TRAP_MINUTES, checked, checked_seed, paper_windows
from upconcave.settings.windows import WindowRule, read_horizons, window

# Offline nothing is played, so the tables name the feedback that may be asked anywhere.
_OFFLINE_FEEDBACK = {Feedback.SEMIBANDIT: Feedback.GRADIENT, Feedback.BANDIT: Feedback.VALUE}
_PLAIN_PYTHON_HORIZONS = (2**7, 2**8, 2**9, 2**10)
_QUERIES_A_GAME = 2**25  # the most that a row of the paper asks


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
    log_power: float | Fraction = 0,
    horizons: Iterable[int] | str | None = None,
    seeds: int | None = None,
    seed: int = DEFAULTS["seed"],
    noise: float = DEFAULTS["noise"],
    tolerance: float = DEFAULTS["tolerance"],
    trap_minutes: float = TRAP_MINUTES,
    row: str | None = None,
    progress: bool = True,
) -> Measurement:
    """Test a claim about an algorithm's regret by simulation, as the pipeline tests a row.

    The claim is that α-regret grows like T^exponent·(1 + P_T)^path_exponent·(ln T)^log_power,
    and is by default the algorithm's own. It meets the four checks of docs/method.md, with no
    Snakemake and no results written.

    Args:
        recipe: The algorithm, built in or your own.
        function_class: "origin", "general", "nonmono", "downclosed", "strong" (strongly
            concave), or a `Probe`.
        table: The kind of claim: "online", "offline", "adaptive" or "dynamic". By default
            "online", or "offline" for an offline algorithm.
        ray: For a dynamic claim, how the path length grows with T: "still", "moving" or "fast".
            By default a grid of path lengths is played.
        feedback: The `Feedback` on offer. By default the algorithm's own.
        ratio: The claimed α.
        exponent: The claimed power of T; offline, of 1/ε.
        path_exponent: The claimed power of 1 + P_T, in a dynamic claim.
        log_power: The claimed power of ln T.
        horizons: Three or more rising values of T, as a list or as text such as "2^12..2^18".
            By default those of the `paper` preset.
        seeds: The number of runs at each horizon, at least 4. By default as in that preset.
        seed: With `row`, it fixes every random draw.
        noise: The size σ of the noise on each answer. Exact feedback has none.
        tolerance: How far a slope may be from the claim and still count as tight.
        trap_minutes: What a lengthened game of the ratio check may cost, by estimate.
        row: A row's id, to get the pipeline's numbers for that row. By default
            "<table>-<class>-<feedback>", as in the paper's rows.
        progress: Whether to show a progress bar.

    Returns:
        A `Measurement`, with the verdict and what each check found.

    Example:
        >>> from upconcave import OGA, measure
        >>> result = measure(OGA(), "strong", horizons="2^10..2^13", seeds=128, progress=False)
        >>> result.verdict, round(result.estimate, 1)
        ('tight', 0.5)
    """
    if not isinstance(recipe, Recipe):
        raise InputError(f"measure needs an algorithm such as OMBQ(OGA(), BQM0()), not {recipe!r}")
    class_name, probe = _probe(function_class)
    kind = _table(table, recipe)
    ray_name, offered = _ray(ray, kind), _feedback(feedback, recipe, kind)
    noise = 0.0 if offered.exact else checked("noise", noise)
    tolerance = checked("tolerance", tolerance)
    patience = 60 * checked("trap_minutes", trap_minutes)
    theta = str(recipe.query_exponent) if "theta" in recipe.from_row else ""
    name = f"{kind}-{class_name}-{offered}" if row is None else values.text(row, "row")
    if ratio is None:
        own = partial(_own_ratio, recipe, probe, noise)
        ratio = own(probe.functions.gamma, probe.functions.curvature, None)
        variants = variants_of(probe, ("gamma", "c"), own)  # the lemma check varies h by itself
    else:
        stated = values.real(ratio, "ratio", 1e-9, 1)
        variants = variants_of(probe, (), lambda *constants: stated)
    claim = _claim(recipe, kind, exponent, path_exponent, log_power)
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
        seed=checked_seed(seed),
        stream=stream_of(name, theta, ray_name),
    )
    check_interfaces(experiment)
    experiment = _with_usual_window(experiment, name, class_name, theta, ray_name)
    if horizons is not None:
        listed = isinstance(horizons, Iterable) and not isinstance(horizons, str)
        given = read_horizons(list(horizons) if listed else horizons, "horizons")
        experiment = replace(experiment, horizons=given, later=0)
    if seeds is not None:
        count = values.integer(seeds, "seeds", MIN_SEEDS, MAX_SEEDS)
        experiment = replace(experiment, seeds=count, seed_rule=SeedRule.FIXED)
    if isinstance(function_class, Probe) or _plays_users_code(experiment):
        check_engines_agree(experiment)
        check_engines_agree_on_traps(experiment)
    with ProgressBar(shown=progress) as bar:
        skeleton = skeleton_of(experiment)
        evidence = Evidence(
            rate=play_rate(experiment, bar.of("rate")),
            traps=search_traps(experiment, patience, bar.of("ratio")),
            sequences=search_sequences(experiment, patience, bar.of("ratio")),
            skeleton=play_rate(skeleton, bar.of("skeleton")) if skeleton else None,
            lemma=bar.during("lemma", lambda: check_lemma(experiment, variants)),
        )
        further = follow_up(evidence, claim, tolerance, patience, bar.of("follow-up"))
    evidence = evidence.including(further)
    setting = ", ".join(filter(None, [class_name, kind, ray_name, f"{offered} feedback"]))
    return Measurement(setting, evidence, claim, judge(evidence, claim, tolerance))


def _own_ratio(
    recipe: Recipe, probe: Probe, noise: float, gamma: float, curvature: float, h: float | None
) -> float:
    functions = replace(probe.functions, noise=noise, gamma=gamma, curvature=curvature)
    return recipe.ratio(Setting.of(probe.domain, MIN_HORIZON, functions))


def _plays_users_code(experiment: Experiment) -> bool:
    """The package's own is tested in every engine, and checking it again costs a compilation."""
    player = experiment.recipe.start(RateGames(experiment, experiment.horizons[0]).setting())
    records = (type(part) for part in parts(player) if hasattr(part, "_fields"))
    return any(not kind.__module__.startswith("upconcave.") for kind in records)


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
    if name is not None and table is not Table.DYNAMIC:
        raise InputError("ray: only the dynamic table has rays")
    return "" if name is None else values.choice(name, "ray", RAYS)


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
    log_power: float | Fraction,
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
        log_power=_fraction(log_power, "log_power", 0, MAX_LOG_POWER)
        or Fraction(exponent is None and power == 0),
    )


def _fraction(number: float | Fraction, what: str, low: float, high: float) -> Fraction:
    plain = float(number) if isinstance(number, Fraction) else number
    return Fraction(values.real(plain, what, low, high)).limit_denominator(10**6)


def _with_usual_window(
    experiment: Experiment, row: str, class_name: str, theta: str, ray: str
) -> Experiment:
    """The `paper` preset's, but shorter where that would take hours."""
    if RateGames(experiment, MIN_HORIZON).engine is Engine.INTERPRETED:
        fewest = replace(experiment, seeds=MIN_SEEDS, seed_rule=SeedRule.FEWEST)
        return replace(fewest, horizons=_PLAIN_PYTHON_HORIZONS)
    recipe = experiment.recipe
    # What learns once a block needs SFTT's horizons, whatever its own name.
    algorithm = repr(recipe) + " SFTT" * recipe.in_blocks
    columns = {"row": row, "function_class": class_name, "algorithm": algorithm}
    columns |= {"table": experiment.table, "feedback": experiment.feedback}
    along = [WindowRule("ray", {}, (), {"rays": (ray,)})] if ray else []
    usual = window([*paper_windows(), *along], columns, theta)
    horizons = usual.horizons
    while horizons[0] >= 2 * MIN_HORIZON and _asks_too_much(experiment, horizons[-1]):
        horizons = tuple(horizon // 2 for horizon in horizons)
    later = usual.later if horizons == usual.horizons else 0
    seeded = replace(experiment, seeds=usual.seeds, seed_rule=usual.seed_rule)
    return replace(seeded, horizons=horizons, half_width=usual.half_width, later=later)


def _asks_too_much(experiment: Experiment, horizon: int) -> bool:
    return RateGames(replace(experiment, ray=None), horizon).work().queries > _QUERIES_A_GAME
