"""Read a YAML file strictly."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from upconcave.errors import InputError
from upconcave.files.text import read_text
from upconcave.settings.checked_values import items, key_name, mapping

MAX_BYTES = 100_000
MAX_EXPANDED = 2 * MAX_BYTES  # characters, once every alias is written out
_MAX_NESTING = 20
_MERGE = "<<"


@dataclass
class _Extent:
    """How large and how deep a value is once its aliases are written out."""

    anchor: str | None
    size: int = 1
    depth: int = 0


def read_yaml(path: Path) -> dict[str, Any]:
    """A mapping whose scalars all stay text, so that `no`, `010` and `1e6` mean what they say."""
    text = read_text(path, MAX_BYTES).replace("\xa0", " ").expandtabs(2)
    try:
        _refuse_surprises(yaml.parse(text, yaml.BaseLoader), path)
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
        line = f", line {mark.line + 1}" if mark else ""
        if (context := getattr(error, "context", None) or "").endswith("an alias"):
            problem = "a value that starts with * needs quotes"
        elif "duplicate anchor" in context:
            problem = "this anchor's name is already in use"
        raise InputError(f"{path}{line}: not valid YAML: {problem or 'unreadable'}") from None
    return mapping({} if root is None else _plain(root, path), str(path))


def _refuse_surprises(events: Iterable[yaml.Event], path: Path) -> None:
    """Measure what the aliases would expand to, in size and depth, without expanding them."""
    anchors: dict[str | None, _Extent] = {}
    unfinished = [_Extent(None)]
    for event in events:
        where = f"{path}, line {event.start_mark.line + 1 if event.start_mark else 1}"
        if (getattr(event, "tag", None) or "").startswith("!"):
            raise InputError(f"{where}: a value that starts with ! needs quotes")
        if isinstance(event, yaml.CollectionStartEvent):
            unfinished.append(_Extent(event.anchor))
            value = _Extent(None, size=0)
        elif isinstance(event, yaml.CollectionEndEvent):
            value = unfinished.pop()
            value.depth += 1
        elif isinstance(event, yaml.ScalarEvent):
            value = _Extent(event.anchor, size=1 + len(event.value))
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise InputError(
                    f"{where}: no anchor &{event.anchor} ends above this alias; "
                    "a value that starts with * needs quotes"
                )
            value = anchors[event.anchor]
        else:
            continue
        anchors[value.anchor], parent = value, unfinished[-1]
        parent.size, parent.depth = parent.size + value.size, max(parent.depth, value.depth)
        if len(unfinished) - 1 + value.depth > _MAX_NESTING:
            raise InputError(f"{where}: settings are nested at most {_MAX_NESTING} deep")
        if parent.size > MAX_EXPANDED:
            raise InputError(f"{where}: aliases expand to over {MAX_EXPANDED:,} characters")


def _plain(node: yaml.Node, path: Path) -> Any:
    if isinstance(node, yaml.ScalarNode):
        return node.value
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, path) for item in node.value]
    result: dict[str, Any] = {}
    for key, value in node.value:
        name, where = key_name(_plain(key, path)), f"{path}, line {key.start_mark.line + 1}"
        if name in result:
            raise InputError(f"{where}: {name} is given twice")
        result[name] = _plain(value, path)
        if name == _MERGE:
            result[name] = [mapping(base, f"{where}, {_MERGE}") for base in items(result[name])]
    # A mapping's own keys come before merged ones, and earlier merged ones before later.
    for base in result.pop(_MERGE, []):
        result = base | result
    return result
