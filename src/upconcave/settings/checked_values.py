"""Check one setting's value at a time. `what` starts any message."""

from collections.abc import Collection, Mapping
from typing import Any

from upconcave.errors import InputError, suggest
from upconcave.files.numbers import parse_integer, parse_real


def key_name(name: object) -> str:
    return "_".join(str(name).lower().replace("-", " ").split())


def mapping(value: object, what: str, known: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{what}: expected lines of the form `key: value`")
    result = {key_name(key): item for key, item in value.items()}
    for key in result:
        if known is not None and key not in known:
            raise InputError(f"{what}: unknown key {key!r}{suggest(key, known)}")
    return result


def required(fields: Mapping[str, Any], key: str, what: str) -> Any:
    if key not in fields:
        raise InputError(f"{what}: {key} is missing")
    return fields[key]


def items(value: object) -> list[Any]:
    """A list; one value counts as a list of one, and an empty value as none."""
    if value is None or value == "":
        return []
    return list(value) if isinstance(value, list | tuple) else [value]


def text(value: object, what: str) -> str:
    if not isinstance(value, str | int | float) or not str(value).strip():
        raise InputError(f"{what}: expected text, not {value!r}")
    return str(value).strip()


def texts(value: object, what: str) -> tuple[str, ...]:
    return tuple(text(item, what) for item in items(value))


def choice(value: object, what: str, known: Collection[str]) -> str:
    word = text(value, what).lower()
    if word not in known:
        raise InputError(f"{what}: unknown value {word!r}{suggest(word, known)}")
    return word


def integer(value: object, what: str, low: int, high: int) -> int:
    number = parse_integer(value, what)
    if not low <= number <= high:
        raise InputError(f"{what}: {value} is not from {low:,} to {high:,}")
    return number


def real(value: object, what: str, low: float, high: float) -> float:
    number = parse_real(value, what)
    if not low <= number <= high:
        raise InputError(f"{what}: {value} is not from {low:g} to {high:g}")
    return number
