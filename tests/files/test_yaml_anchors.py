import pytest
import yaml

from upconcave.errors import InputError
from upconcave.settings.yaml_file import read_yaml


def ladder(rungs, copies):
    """Each rung is a list of aliases of the one before."""
    steps = [f"k{i + 1}: &k{i + 1} [{', '.join([f'*k{i}'] * copies)}]" for i in range(rungs)]
    return "\n".join(["k0: &k0 []", *steps])


@pytest.mark.parametrize(
    "text",
    [
        "windows:\n- {rows: a, horizons: &h 2^9..2^12}\n- {rows: b, horizons: *h}",
        "a: &list [x, {y: z}]\nb: [*list, *list]",
        "a: &a {x: p, y: p}\nb: &b {y: q, z: q}\nc: {x: r, <<: [*a, *b]}\nd: {<<: *b, z: s}",
        "a: &a {x: p}\nb: &b {<<: *a, y: q}\nc: {<<: *b}",
        ladder(4, 3),
    ],
)
def test_anchors_mean_what_they_do_to_pyyaml(saved, text):
    assert read_yaml(saved(text)) == yaml.safe_load(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ladder(15, 9), "line 7: aliases expand to over 200,000 characters"),
        (f"a: &a {'x' * 1000}\nb: [{'*a, ' * 300}]", "line 2: aliases expand"),
        (ladder(30, 1), "line 20: .*nested at most 20"),
        ("a: &a [*a]", "line 1: no anchor &a ends above"),
        ("seed: 1\nrows: *-bandit", "line 2: .*needs quotes"),
        ("rows: *", "line 1: .*needs quotes"),
        ("rows: !online-a", "line 1: .*! needs quotes"),
        ("a: &a x\nb: &a y", "line 2: .*already in use"),
        ("a: &a x\nb: {<<: *a}", "line 2, <<: expected"),
    ],
    ids=lambda text: text[:20],
)
def test_aliases_are_bounded_and_errors_name_the_line(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_yaml(saved(text))
