PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt
# Installing also compiles the web app, so a change to its source installs again.
INPUTS := pyproject.toml constraints.txt frontend/package-lock.json frontend/index.html frontend/vite.config.ts \
	$(shell find frontend/src frontend/public -type f ! -name schema.d.ts)

# The tests start hundreds of processes, which would each compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint lint-python lint-frontend searches system-packages constraints pictures

# Pass flags as in: make run FLAGS="--host 0.0.0.0"
run: .venv/runtime
	$(BIN)/bidladder serve --demo $(FLAGS)

# Tests often wait for a clock or a server, so it takes three processes to keep two cores busy.
test:
	$(MAKE) --jobs 3 system-packages searches lint
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 3 --dist loadgroup $(FLAGS)

lint: lint-python lint-frontend

lint-python: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

lint-frontend: .venv/development
	$(BIN)/python -c 'import json, bidladder.api.app as a; print(json.dumps(a.create_app().openapi()))' \
		> frontend/openapi.json
	cd frontend && PATH="$(CURDIR)/$(BIN):$$PATH" npm run --silent lint

# Compiled once here, or else each of the first tests' servers would compile them for itself.
searches: .venv/development
	$(BIN)/bidladder clear examples/figure2.csv --solver clique > /dev/null

# Retakes the screenshots in docs/images.
pictures: .venv/development system-packages
	$(BIN)/python benchmarks/pictures.py

system-packages:
	@.ci/system-packages

constraints: .venv/development
	$(BIN)/uv pip compile --quiet --upgrade --universal --all-extras --python-version 3.11 \
		--no-header --no-annotate --output-file constraints.txt pyproject.toml

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Bidladder needs Python 3.11 or later; try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/runtime: $(INPUTS) | $(BIN)/python
	@echo "Installing Bidladder into .venv ..."
	$(INSTALL) --editable .
	@touch $@

.venv/development: $(INPUTS) | $(BIN)/python
	$(INSTALL) uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python \
		--constraint constraints.txt --editable '.[dev,postgres]'
	@touch $@ .venv/runtime
