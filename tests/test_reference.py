"""Every public name is documented and in the reference, and every docstring's example runs."""

import doctest
import enum
import importlib
import inspect
import re

import pytest
from projects import CHECKOUT
from released.interface import ONLY_RETURNED

import upconcave

SOURCE = CHECKOUT / "src"
WITH_EXAMPLES = [
    ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(SOURCE.rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]
each_name = pytest.mark.parametrize("name", upconcave.__all__)


def section(name, title):
    """The indented lines under a heading of the name's own docstring."""
    text = inspect.cleandoc(getattr(upconcave, name).__doc__ or "")
    return "".join(re.findall(rf"^(?:{title}):\n((?: {{4}}.*\n|\n)+)", text + "\n", re.MULTILINE))


def arguments(name):
    """What a caller passes; of an enum, its members."""
    thing = getattr(upconcave, name)
    if not inspect.isclass(thing):
        return list(inspect.signature(thing).parameters)
    if issubclass(thing, enum.Enum):
        return list(thing.__members__)
    if issubclass(thing, tuple):
        return list(thing._fields)
    if name in ONLY_RETURNED or not inspect.isfunction(thing.__init__):
        return []
    return list(inspect.signature(thing.__init__).parameters)[1:]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_run(module, empty_folder):
    """Each starts with no names, so it must import what it uses."""
    tests = doctest.DocTestFinder().find(importlib.import_module(module), globs={})
    results = [doctest.DocTestRunner(verbose=False).run(test) for test in tests]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@each_name
def test_a_public_name_has_an_example(name):
    assert ">>> from upconcave import " in section(name, "Example")


@each_name
def test_a_docstring_describes_each_argument(name):
    described = re.findall(r"^ {4}\**(\w+):", section(name, "Args|Attributes"), re.MULTILINE)
    assert [argument for argument in arguments(name) if argument not in described] == []


def test_help_shows_the_constructors_signature():
    """A metaclass's `__call__` or a `__new__` can hide it, from the reference too."""
    things = {name: getattr(upconcave, name) for name in upconcave.__all__ if arguments(name)}
    wrong = [
        name
        for name, thing in things.items()
        if not isinstance(thing, enum.EnumType)
        and list(inspect.signature(thing).parameters) != arguments(name)
    ]
    assert wrong == []


def test_the_reference_lists_each_public_name_once():
    pages = "".join(page.read_text("utf-8") for page in CHECKOUT.glob("docs/reference/*.rst"))
    listed = re.findall(r"^\.\. auto\w+:: (\w+)(?:\(\))?$", pages, re.MULTILINE)
    assert sorted(listed) == sorted(upconcave.__all__)
