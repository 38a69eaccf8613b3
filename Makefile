# `make run` opens the workbench and `make test` runs the tests. Each builds .venv when it needs to.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint benchmarks

run: .venv/installed-app
	$(BIN)/refi-advisor app $(ARGS)

test: .venv/installed-test
	$(BIN)/python -m pytest $(ARGS)

lint: .venv/installed-test .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: .venv/installed-benchmarks
	for name in search peers scaling baselines batch app_latency; do $(BIN)/python -m benchmarks.$$name || exit 1; done

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check --editable '.$(if $(filter app,$*),,[$*])'
	touch $@
