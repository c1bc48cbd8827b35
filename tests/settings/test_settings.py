"""Settings are read as people write them, and refused in one line when they cannot be used."""

from pathlib import Path

import pytest
from projects import CHECKOUT

from upconcave import InputError
from upconcave.pipeline.plan import Plan
from upconcave.settings.config import read_settings
from upconcave.settings.rows import read_rows

pytestmark = pytest.mark.usefixtures("empty_folder")


def settings_from(text, encoding="utf-8"):
    Path("config").mkdir(exist_ok=True)
    Path("config/config.yaml").write_text(text, encoding=encoding)
    return read_settings()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_settings_as_people_save_them(encoding):
    text = "# café\r\n\r\nSeed: 010\r\nnoise: 0,25\r\nEstimator Bound: Rounded\r\nwindows:\r\n"
    text += "  - {rows: online-origin-value, horizons: [1e3, 2^20, 3e6], seeds: 2^3}\r\n"
    settings = settings_from(text, encoding)
    (cell,) = read_rows(settings)["online-origin-value"].cells
    assert (cell.seed, cell.noise, cell.seeds) == (10, 0.25, 8)
    assert cell.horizons == (1000, 2**20, 3_000_000)
    assert cell.experiment().recipe.rounded


def test_a_range_of_horizons_doubles():
    rows = read_rows(settings_from("windows: [{table: offline, horizons: 1000..9000}]"))
    assert rows["offline-general-exact"].cells[0].horizons == (1000, 2000, 4000, 8000)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sed: 1", "unknown key 'sed'; did you mean seed?"),
        ("seed: 1\nseed: 2", "line 2: seed is given twice"),
        ("seed: -1", "seed: -1 is not from 0"),
        ("seed: no", "seed: expected a whole number"),
        ("preset: papr", "did you mean paper"),
        ("noise: lots", "noise: expected a number"),
        ("tolerance: 0", "tolerance: 0 is not from"),
        ("rows: [online-orign-value]", "did you mean online-origin-value"),
        ("rows: *value", "needs quotes"),
        ("rows: []", "it is empty"),
        ("- a list", "expected lines of the form"),
        ("seed: [", "not valid YAML"),
        ("seed: " + "[" * 500 + "]" * 500, "nested at most"),
        ("windows: [{rows: nothing, seeds: 8}]", "rule 1: it matches no row"),
        ("windows: [{seeds: 2}]", "seeds: 2 is not from 4"),
        ("windows: [{seed: 8}]", "did you mean seeds"),
        ("windows: [{horizons: 2^10..2^60}]", "horizons: 2^60 is not from"),
        ("windows: [{horizons: [1024, 512, 2048]}]", "in rising order"),
        ("windows: [{table: online}]", "sets none of"),
        ("plugins: missing.py", "missing.py: cannot be read"),
        ("claims: online.csv", "rename the file"),
        ("data: [{file: g.txt, objective: cut}]", "budget is missing"),
        ("data: [{file: g.txt, objective: cut, budget: 1}]", "g.txt: there is no such file"),
    ],
)
def test_a_bad_setting_is_named(text, message):
    with pytest.raises(InputError) as caught:
        Plan(settings_from(text))
    assert message in str(caught.value)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("overrides", "folder"),
    [
        ({}, "paper_artifacts"),
        ({"rows": "online-*"}, "results/paper/artifacts"),
        ({"preset": "quick"}, "results/quick/artifacts"),
    ],
)
def test_only_a_whole_paper_run_writes_the_committed_artifacts(overrides, folder):
    assert Plan(read_settings(overrides=overrides)).artifacts == folder


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = (", "mine.py, line 1: SyntaxError"),
        ("\nimport no_such_module", "mine.py, line 2: ModuleNotFoundError"),
        ("import upconcave\nclass OGA(upconcave.OGA): pass", "mine.py: the name OGA is taken"),
        ("import upconcave\nupconcave.Budget(2, -1)", "mine.py, line 2: the set is empty"),
    ],
)
def test_a_bad_plugin_is_named(source, message):
    Path("mine.py").write_text(source)
    with pytest.raises(InputError, match=message):
        read_rows(settings_from("plugins: mine.py"))


def test_the_estimator_bound_reaches_only_the_rows_that_take_it():
    Path("mine.py").write_text(
        "import upconcave\nclass Mine(upconcave.FOTZO): pass\nclass FOTZOish(upconcave.OGA): pass\n"
    )
    Path("mine.csv").write_text(
        "row,table,class,feedback,algorithm,ratio,exponent\n"
        "a-b,online,general,value,Mine(OGA),1/2,3/4\n"
        "c-d,online,general,gradient,FOTZOish,1/2,1/2\n"
    )
    rows = read_rows(settings_from("plugins: mine.py\nclaims: mine.csv\nestimator_bound: rounded"))
    assert [rows[name].cells[0].rounded for name in ("a-b", "c-d")] == [True, False]


def test_a_plugins_only_class_is_not_called_unknown_when_it_lacks_a_base():
    Path("mine.py").write_text("class Mine: pass")
    Path("mine.csv").write_text(
        "row,table,class,feedback,algorithm,ratio,exponent\na-b,online,origin,gradient,Mine,1/2,1/2"
    )
    with pytest.raises(InputError, match="Mine is not a subclass of BaseLearner"):
        read_rows(settings_from("plugins: mine.py\nclaims: mine.csv"))


def test_a_plugin_may_take_a_newer_built_in_name_without_changing_the_controls():
    source = (CHECKOUT / "examples/down_closed/down_closed.py").read_text("utf-8")
    Path("mine.py").write_text(source, "utf-8")
    Path("mine.csv").write_text(
        "row,table,class,feedback,algorithm,ratio,exponent\n"
        'a-b,online,downclosed,gradient,"OMBQ(OGA, DownClosed)",1/e,1/2'
    )
    rows = read_rows(settings_from("plugins: mine.py\nclaims: mine.csv"))
    mine, control = (rows[n].cells[0].experiment() for n in ("a-b", "control-ratio-downclosed"))
    assert (bool(mine.probe.traps), bool(control.probe.traps)) == (False, True)
    assert type(mine.recipe.linearization) is not type(control.recipe.linearization)


def test_a_users_row_keeps_an_id_that_a_control_has_too():
    Path("mine.csv").write_text(
        "row,table,class,feedback,algorithm,ratio,exponent\n"
        "control-block-4,online,general,gradient,OGA,1/2,1/2"
    )
    assert read_rows(settings_from("claims: mine.csv"))["control-block-4"].claim.group == "mine"
