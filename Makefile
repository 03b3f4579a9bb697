PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
MIRROR ?= $(wildcard ../shared/mirror)
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: reproduce install test test-slurm lint bench

# Pass arguments to Snakemake with ARGS="table1 --config offline=true".
reproduce: install
	$(BIN)/snakemake $(ARGS)

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "seqloc needs Python 3.11 or later. Name one with PYTHON=python3.12.")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.[workflow,slurm,dev]'
	$(BIN)/python -m compileall -q seqloc workflow/scripts/support
	touch $@

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

# Needs a running Slurm; see docs/cluster.md.
test-slurm: install
	$(BIN)/pytest -m slurm $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow/rules
	.ci/lint-workflow

# The pipeline's rows need MIRROR=a folder laid out like Netzschleuder; see docs/performance.md.
bench: install
	$(BIN)/python -m benchmarks $(if $(MIRROR),--mirror "$(MIRROR)") $(ARGS)
