PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: run test lint constraints

# Pass flags as in: make run FLAGS="--host 0.0.0.0"
run: .venv/runtime
	$(BIN)/bidladder serve $(FLAGS)

test: lint
	$(BIN)/pytest --numprocesses 2 --dist loadgroup $(FLAGS)

lint: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

constraints: .venv/development
	$(BIN)/uv pip compile --quiet --upgrade --universal --all-extras --python-version 3.11 \
		--no-header --no-annotate --output-file constraints.txt pyproject.toml

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Bidladder needs Python 3.11 or later; try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/runtime: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Bidladder into .venv ..."
	$(INSTALL) --editable .
	@touch $@

.venv/development: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/runtime
