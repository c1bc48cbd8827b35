"""No module is in an import circle, and Numba waits until something is compiled."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import upconcave

PACKAGE = Path(upconcave.__file__).parent


def imported_by(path, modules):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in modules else node.module for name in names)


def test_no_module_is_in_an_import_circle():
    modules = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in PACKAGE.rglob("*.py")
    }
    imports = {name: set(imported_by(path, modules)) for name, path in modules.items()}
    assert "upconcave.kernel.compiler" in imports["upconcave.kernel.engine"]  # inside a function
    TopologicalSorter(imports).prepare()


def test_an_interpreted_game_does_not_import_numba():
    script = (
        "import sys; from upconcave import Box, maximize\n"
        "maximize(sum, Box(2), function_class='origin', horizon=10)\n"
        "print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
