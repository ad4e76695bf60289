# Every target sets up what it needs, in .venv. PYTHON must be 3.11 or newer.
PYTHON ?= python3
BIN := .venv/bin
TWO_CORES := --numprocesses 2 --dist loadgroup
IN_QGIS := MTGIS_PYTHON="$(CURDIR)/$(BIN)/python" $(BIN)/python tools/in_qgis.py dist/mtgis_qgis.zip

.PHONY: demo plugin test test-quick test-oldest test-qgis-3.40 test-qgis-3.44 lint
.PHONY: styles sample reference pictures screenshots proofs
.PHONY: benchmark benchmark-layers benchmark-model benchmark-sp benchmark-slider
.PHONY: benchmark-response benchmark-series benchmark-scale benchmark-editor benchmark-profile
.PHONY: benchmark-inversion benchmark-cascadia benchmark-aurora benchmark-viewer

demo: .venv/.core
	$(BIN)/mtgis demo demo

plugin: .venv/.core
	$(BIN)/python tools/build_plugin.py

test: .venv/.dev
	$(BIN)/pytest $(TWO_CORES)

test-quick: .venv/.dev
	$(BIN)/pytest $(TWO_CORES) -m "not slow"

test-oldest: .venv-oldest/.dev
	.venv-oldest/bin/pytest $(TWO_CORES) --ignore tests/plugin/test_plugin.py

test-qgis-3.40: plugin
	bash tools/test_in_debian.sh trixie

test-qgis-3.44: plugin
	bash tools/test_in_debian.sh testing

# Of flake8-qgis: imports and Qt 6. QGS105 would forbid the iface that QGIS hands to a plugin.
lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=qgis_plugin $(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/flake8 --select QGS1,QGS4 --extend-ignore QGS105 qgis_plugin tools tests/plugin

styles: .venv/.core
	$(BIN)/python tools/make_styles.py

reference: .venv/.core
	$(BIN)/python tools/make_reference.py

sample: plugin
	$(BIN)/python tools/sample/make_self_potential.py
	$(BIN)/python tools/sample/make_sample.py
	$(IN_QGIS) tools/sample/make_project.py

pictures: .venv/.dev
	$(BIN)/python tools/make_pictures.py
	$(BIN)/python examples/hook.py -o docs/images/hook.png

screenshots: plugin
	$(IN_QGIS) tools/make_screenshots.py

proofs: plugin
	$(IN_QGIS) tools/make_proofs.py

benchmark: .venv/.core .venv-mtpy/.mtpy
	$(BIN)/python benchmarks/east_tennant.py .venv-mtpy/bin/python

benchmark-layers: .venv/.core
	$(BIN)/python benchmarks/all_layers.py

benchmark-model: .venv/.core
	$(BIN)/python benchmarks/model_grid.py

benchmark-sp: .venv/.core
	$(BIN)/python benchmarks/self_potential.py

benchmark-response: .venv/.dev
	$(BIN)/python benchmarks/response.py

benchmark-inversion: .venv/.dev
	$(BIN)/python benchmarks/inversion_3d.py

benchmark-cascadia: .venv/.dev
	$(BIN)/python benchmarks/cascadia.py dist/cascadia

benchmark-profile: .venv/.core
	$(BIN)/python benchmarks/inversion_2d.py

benchmark-scale: .venv/.core
	$(BIN)/python benchmarks/scale.py

benchmark-series: .venv/.core
	$(BIN)/python benchmarks/time_series.py

benchmark-aurora: .venv/.dev
	$(BIN)/python benchmarks/recordings.py

benchmark-viewer: plugin
	$(IN_QGIS) benchmarks/viewer.py

benchmark-editor: plugin
	$(IN_QGIS) benchmarks/editor.py

benchmark-slider: plugin
	$(IN_QGIS) benchmarks/slider.py

.venv/.core: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: .venv/.core
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

# Each lower bound of pyproject.toml as the exact version. It needs Python 3.11, for their wheels.
.venv-oldest/.dev: pyproject.toml
	$(PYTHON) -m venv --clear .venv-oldest
	grep -oE '"[a-z0-9_]+>=[0-9.]+"' pyproject.toml | tr -d '"' | sed 's/>=/==/' > .venv-oldest/pins
	.venv-oldest/bin/python -m pip install --quiet --constraint .venv-oldest/pins --editable ".[dev]"
	touch $@

.venv-mtpy/.mtpy:
	$(PYTHON) -m venv .venv-mtpy
	.venv-mtpy/bin/python -m pip install --quiet mtpy-v2==2.1.4
	touch $@
