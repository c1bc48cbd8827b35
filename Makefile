PYTHON ?= python3
CORES ?= 8
FLAGS :=
BIN := .venv/bin
SNAKEMAKE := $(BIN)/python -P -m snakemake -c$(CORES) --keep-going $(FLAGS)

.PHONY: all install quick test lint reference pdf resume benchmark release

all: .venv/installed
	$(SNAKEMAKE)

install: .venv/installed

quick: .venv/installed
	$(SNAKEMAKE) --config preset=quick

test: .venv/installed
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

lint: .venv/installed-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

# Open build/reference/index.html.
reference: .venv/installed-reference
	$(BIN)/python -m sphinx --quiet --fresh-env --fail-on-warning docs/reference build/reference

pdf: .venv/installed
	$(SNAKEMAKE) pdf

resume: .venv/installed
	$(BIN)/upconcave resume -c$(CORES) $(FLAGS)

benchmark: .venv/installed
	$(BIN)/python -m benchmarks

# Makes the current artifacts the ones that `upconcave verify` compares with, and keeps their PDF.
release: all pdf
	cp results/paper/pdf/main.pdf paper_artifacts/
	for file in src/upconcave/released/*.csv; do cp "paper_artifacts/data/$${file##*/}" "$$file" || exit; done

.venv/installed: pyproject.toml pins.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "upconcave needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	.ci/pip-install $(BIN)/python --editable '.[test]'
	touch $@

.venv/installed-lint .venv/installed-reference: .venv/installed-%: .venv/installed
	.ci/pip-install $(BIN)/python --editable '.[$*]'
	touch $@
