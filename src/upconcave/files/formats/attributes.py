"""Choose the weight among the named attributes of a graph's edges."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from upconcave.errors import InputError
from upconcave.files.layout import NUMBER, column_role


def weight_texts(
    path: str | Path, edges: Sequence[Mapping[str, object]]
) -> tuple[list[str], str | None]:
    """Each edge's weight, which is 1 if it has none, as in networkx; and perhaps a warning."""
    roles = {name: column_role(name) for name in sorted({name for edge in edges for name in edge})}
    rivals = [name for name, role in roles.items() if role == "value"]
    rivals = [name for name in rivals if name.lower() == "weight"] or rivals
    if len(rivals) > 1:
        listed = " and ".join(repr(name[:60]) for name in rivals[:2])
        raise InputError(f"{path}: the attributes {listed} could each be the weight; keep one")
    if rivals:
        return [str(edge.get(rivals[0], 1)) for edge in edges], None
    numeric = (
        name
        for edge in edges
        for name, value in edge.items()
        if roles[name] is None and name != "key" and NUMBER.fullmatch(str(value))
    )
    unused = next(numeric, None)
    warning = unused and f"every weight is 1; if {unused[:60]!r} holds them, name it weight"
    return ["1"] * len(edges), warning
