"""A scratch copy of the project, in which the workflow runs as a user would run it."""

import csv
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections import Counter
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]


class Project:
    def __init__(self, folder, config="", source=CHECKOUT):
        self.folder = folder / "My Paper's files"
        self.folder.mkdir()
        for name in ("Snakefile", "environment.yml", "README.md"):
            shutil.copy(source / name, self.folder)
        for name in ("src", "config", "workflow", "examples", "results", ".snakemake"):
            if source != CHECKOUT or name not in ("results", ".snakemake"):
                shutil.copytree(source / name, self.folder / name)
        if config:
            self.write("config/config.yaml", config)

    def copy(self, folder):
        return Project(folder, source=self.folder)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def edit(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new, 1))

    def table(self, name):
        return list(csv.DictReader(self.read(name).splitlines()))

    def results(self):
        """The bytes of everything that a run wrote, but for its logs."""
        files = (path for path in (self.folder / "results").rglob("*") if path.is_file())
        return {
            str(path.relative_to(self.folder)): path.read_bytes()
            for path in files
            if path.suffix != ".log"
        }

    def start(self, *command, **options):
        environment = os.environ | {"PYTHONPATH": str(self.folder / "src"), "MPLBACKEND": "TkAgg"}
        environment |= {"OMP_NUM_THREADS": "256"} | options.pop("env", {})
        environment.pop("DISPLAY", None)
        program = Path(sysconfig.get_path("scripts"), command[0])
        return subprocess.Popen(
            [sys.executable, program, *command[1:]],
            cwd=self.folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )

    def run(self, *command, succeeds=True, **options):
        process = self.start(*command, **options)
        output = process.communicate()[0]
        assert (process.returncode == 0) == succeeds, output
        return output

    def snakemake(self, *arguments, **options):
        return self.run("snakemake", *arguments, "-c2", **options)

    def pending(self):
        return jobs_in(self.snakemake("-n"))


def jobs_in(output):
    """How many jobs of each rule Snakemake's output announces."""
    return Counter(re.findall(r"^(?:local)?rule (\S+):$", output, re.MULTILINE))


def simulated_rows(output):
    return set(re.findall(r"^    output: results/\w+/([^/]+-[^/]+)/games/", output, re.MULTILINE))
