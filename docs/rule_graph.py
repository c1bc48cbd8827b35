"""Redraw the rule graph in concepts.md from Snakemake's own: `python docs/rule_graph.py`."""

import re
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

PAGE = Path(__file__).resolve().with_name("concepts.md")
ARGUMENTS = ("all", "pdf", "--rulegraph", "mermaid-js")
BLOCK = re.compile(r"^```mermaid\n%% Written by docs/rule_graph\.py.*?^```$", re.M | re.S)


def block(rulegraph: str) -> str:
    """Rules with the same inputs share a frame. All is sorted, as Snakemake's order varies."""
    groups = defaultdict(list)
    for rule, sources in sorted(direct_inputs(rulegraph).items()):
        if sources:
            groups[tuple(sorted(sources))].append(rule)
    lines = []
    for sources, rules in groups.items():
        target = "_".join(rules)
        if len(rules) > 1:
            lines += [f'subgraph {target} [" "]', *(f"    {rule}" for rule in rules), "end"]
        lines.append(f"{' & '.join(sources)} --> {target}")
    heading = ["```mermaid", "%% Written by docs/rule_graph.py", "flowchart TB"]
    return "\n".join([*heading, *(f"    {line}" for line in lines), "```"])


def direct_inputs(rulegraph: str) -> dict[str, set[str]]:
    """Of each rule, without those that also reach it by a longer path."""
    names = dict(re.findall(r"^\s*(id\d+)\[(.+)\]$", rulegraph, re.M))
    inputs: dict[str, set[str]] = {rule: set() for rule in names.values()}
    for source, target in re.findall(r"(id\d+) --> (id\d+)", rulegraph):
        inputs[names[target]].add(names[source])
    upstream: dict[str, set[str]] = {}
    for rule in list(TopologicalSorter(inputs).static_order()):
        indirect = set().union(*(upstream[source] for source in inputs[rule]))
        upstream[rule] = inputs[rule] | indirect
        inputs[rule] -= indirect
    return inputs


def main() -> None:
    command = [sys.executable, "-m", "snakemake", *ARGUMENTS]
    rulegraph = subprocess.check_output(command, cwd=PAGE.parents[1], text=True)
    text, found = BLOCK.subn(block(rulegraph), PAGE.read_text("utf-8"))
    if not found:
        sys.exit(f"{PAGE} has no Mermaid block that begins '%% Written by docs/rule_graph.py'")
    PAGE.write_text(text, "utf-8")


if __name__ == "__main__":
    main()
