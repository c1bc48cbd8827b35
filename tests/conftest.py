import os
import shutil

import pytest


@pytest.fixture(scope="session")
def tool():
    """Find a program that only CI is sure to have."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            stop = pytest.fail if os.environ.get("UPCONCAVE_REQUIRE_TOOLS") else pytest.skip
            stop(f"{name} is not installed")
        return path

    return find


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    """Settings come from the defaults, and from what a test writes here."""
    monkeypatch.chdir(tmp_path)
