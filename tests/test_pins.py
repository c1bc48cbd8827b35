"""pins.txt is complete and true, and the installer gives it up only when it cannot be met."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from projects import CHECKOUT

LINES = (CHECKOUT / "pins.txt").read_text("utf-8").splitlines()
PINS = {canonicalize_name(line.partition("==")[0]): line.partition("==")[2] for line in LINES}
DIAGNOSES = "pins.txt cannot be met|could not reach"


def unmet(requirements):
    pins = ((wanted, PINS.get(canonicalize_name(wanted.name))) for wanted in requirements)
    return [str(wanted) for wanted, pin in pins if pin is None or pin not in wanted.specifier]


def test_a_pin_is_a_name_and_a_version():
    assert [line for line in LINES if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []
    assert len(PINS) == len(LINES)


def test_every_declared_dependency_is_pinned_within_its_range():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    assert unmet(Requirement(text) for group in groups for text in group) == []


def test_the_artifacts_were_built_with_the_pins():
    provenance = json.loads((CHECKOUT / "paper_artifacts/provenance.json").read_text("utf-8"))
    built_with = provenance["versions"]
    del built_with["python"], built_with["upconcave"]
    assert {name: PINS.get(canonicalize_name(name)) for name in built_with} == built_with


@pytest.fixture
def install(tmp_path):
    """Run the installer on a package `toy`, of which a folder offers versions 1 and 2."""
    for version in (1, 2):
        with zipfile.ZipFile(tmp_path / f"toy-{version}-py3-none-any.whl", "w") as wheel:
            info = f"toy-{version}.dist-info"
            fields = f"Metadata-Version: 2.1\nName: toy\nVersion: {version}"
            wheel.writestr(f"{info}/METADATA", fields)
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
            wheel.writestr(f"{info}/RECORD", "")
    (tmp_path / ".ci").mkdir()
    script = shutil.copy(CHECKOUT / ".ci/pip-install", tmp_path / ".ci")
    environment = {key: value for key, value in os.environ.items() if not key.startswith("PIP_")}
    environment |= {"PIP_CONFIG_FILE": os.devnull, "PIP_DISABLE_PIP_VERSION_CHECK": "1"}

    def run(pin, *source):
        (tmp_path / "pins.txt").write_text(pin)
        command = [script, sys.executable, "toy", "--target", "site", *source]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        versions = [toy.version for toy in metadata.distributions(path=[str(tmp_path / "site")])]
        return done.returncode, versions, re.findall(DIAGNOSES, done.stderr)

    return run


def test_the_pin_is_installed(install):
    assert install("toy==1", "--no-index", "--find-links=.") == (0, ["1"], [])


def test_a_pin_that_cannot_be_met_gives_way_to_the_range(install):
    assert install("toy==3", "--no-index", "--find-links=.") == (
        0,
        ["2"],
        ["pins.txt cannot be met"],
    )


def test_an_empty_index_is_not_blamed_on_the_pins(install):
    assert install("toy==1", "--no-index") == (1, [], [])


def test_a_lost_connection_is_not_blamed_on_the_pins(install):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        index = f"--index-url=http://127.0.0.1:{closed.getsockname()[1]}"
        outcome = install("toy==3", index, "--retries=1", "--find-links=.")
    assert outcome == (1, [], ["could not reach"])
