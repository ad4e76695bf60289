# Every target sets up what it needs, in .venv. PYTHON must be 3.11 or newer.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint styles sample benchmark benchmark-model benchmark-sp

demo: .venv/.core
	$(BIN)/mtgis demo demo

test: .venv/.dev
	$(BIN)/pytest

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

styles: .venv/.core
	$(BIN)/python styles/make_styles.py

sample: .venv/.core
	$(BIN)/python sample_project/make_sample.py
	$(BIN)/python sample_project/make_self_potential.py

benchmark: .venv/.core .venv-mtpy/.mtpy
	$(BIN)/python benchmarks/east_tennant.py .venv-mtpy/bin/python

benchmark-model: .venv/.core
	$(BIN)/python benchmarks/model_grid.py

benchmark-sp: .venv/.core
	$(BIN)/python benchmarks/self_potential.py

.venv/.core: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: .venv/.core
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

.venv-mtpy/.mtpy:
	$(PYTHON) -m venv .venv-mtpy
	.venv-mtpy/bin/python -m pip install --quiet mtpy-v2==2.1.4
	touch $@
