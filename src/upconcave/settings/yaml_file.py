"""Read a YAML file strictly."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import yaml

from upconcave.errors import InputError
from upconcave.files.text import read_text
from upconcave.settings.checked_values import key_name, mapping

MAX_BYTES = 100_000
_MAX_NESTING = 20


def read_yaml(path: Path) -> dict[str, Any]:
    """A mapping whose scalars all stay text, so that `no`, `010` and `1e6` mean what they say."""
    text = read_text(path, MAX_BYTES).replace("\xa0", " ").expandtabs(2)
    try:
        _refuse_surprises(yaml.parse(text, yaml.BaseLoader), path)
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
        line = f", line {mark.line + 1}" if mark else ""
        raise InputError(f"{path}{line}: not valid YAML: {problem or 'unreadable'}") from None
    return mapping({} if root is None else _plain(root, path), str(path))


def _refuse_surprises(events: Iterable[yaml.Event], path: Path) -> None:
    depth = 0
    for event in events:
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if isinstance(event, yaml.AliasEvent):
            raise InputError(f"{path}: a value that starts with * needs quotes")
        if depth > _MAX_NESTING:
            raise InputError(f"{path}: settings are nested at most {_MAX_NESTING} deep")


def _plain(node: yaml.Node, path: Path) -> Any:
    if isinstance(node, yaml.ScalarNode):
        return node.value
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, path) for item in node.value]
    result = {}
    for key, value in node.value:
        name = key_name(_plain(key, path))
        if name in result:
            raise InputError(f"{path}, line {key.start_mark.line + 1}: {name} is given twice")
        result[name] = _plain(value, path)
    return result
