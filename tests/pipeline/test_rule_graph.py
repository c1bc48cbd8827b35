"""The rule graph in the docs is the workflow's."""

import runpy
from types import SimpleNamespace

from projects import CHECKOUT, Project

script = SimpleNamespace(**runpy.run_path(str(CHECKOUT / "docs/rule_graph.py")))


def test_the_page_shows_the_workflows_rules_and_arrows(tmp_path):
    current = script.block(Project(tmp_path).snakemake(*script.ARGUMENTS))
    shown = script.BLOCK.findall(script.PAGE.read_text("utf-8"))
    assert shown == [current], "run `python docs/rule_graph.py`"


def test_only_implied_arrows_go_and_only_rules_with_the_same_inputs_share_a_frame():
    rules = [f"\tid{number}[{name}]" for number, name in enumerate("edcba")]
    arrows = [f"\tid{a} --> id{b}" for a, b in ("43", "42", "31", "21", "41", "10", "40")]
    lines = [line.strip() for line in script.block("\n".join(rules + arrows)).splitlines()]
    frame = ['subgraph b_c [" "]', "b", "c", "end"]
    assert lines[3:-1] == [*frame, "a --> b_c", "b & c --> d", "d --> e"]
