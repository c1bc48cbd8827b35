"""Keep text as text in Markdown: in a paragraph, in a table's cell, or as code."""

import re

_SPECIAL = re.compile(r"[\\`*_\[\]<>&|~$#]")
_STARTS_A_BLOCK = re.compile(r"^( ?)(?=[-+=])|^( ?\d+)(?=[.)]( |$))")


class Markdown(str):
    """Text that is Markdown already."""

    __slots__ = ()


def to_markdown(value: object) -> Markdown:
    if isinstance(value, Markdown):
        return value
    text = _SPECIAL.sub(r"\\\g<0>", _one_line(value))
    return Markdown(_STARTS_A_BLOCK.sub(r"\g<0>\\", text))


def code(value: object) -> Markdown:
    """A backslash escapes nothing here, but for the bar that would end a table's cell."""
    text = _one_line(value).replace("|", r"\|")
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " * ("`" in text)
    return Markdown(fence + padding + text + padding + fence)


def _one_line(value: object) -> str:
    return re.sub(r"\s+", " ", str(value))
