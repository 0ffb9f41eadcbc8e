PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m uv pip install --quiet --python $(BIN)/python
LAYERS := assets cli examples expectations pipelines sql

# Some images set this, and then every one of the many processes compiles what it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint docs translations reference benchmarks install lock typing-links

demo: install
	$(BIN)/cavalete demo

test: install $(if $(shell command -v npm),node_modules/installed)
	$(BIN)/python -m pytest -n 2 --dist worksteal

lint: install node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	node_modules/.bin/eslint --max-warnings 0 cavalete/site/web/js

# The manual, as a site in build/manual. A broken link or a page missing from mkdocs.yml is an error.
docs: install
	$(BIN)/mkdocs build --strict

benchmarks: install
	$(BIN)/python -m benchmarks

# Adds new messages to each folder's pt_BR.po, and drops those no longer used.
translations: install
	$(BIN)/python -m cavalete.catalogue.translations

# Rewrites the docs' tables of keys, the data dictionary and the list of quality rules.
reference: install
	$(BIN)/python -m cavalete.cli.reference docs

install: .venv/installed typing-links

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Cavalete needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(INSTALL) --compile-bytecode --requirement requirements.lock
	$(INSTALL) --no-deps --editable .
	touch $@

# ESLint, axe-core and Prettier. Only the checks need Node.js.
node_modules/installed: package.json package-lock.json
	npm ci --silent --no-audit --no-fund --ignore-scripts
	touch $@

# Names and versions for every platform and supported Python.
lock:
	$(BIN)/python -m uv pip compile --quiet --universal --all-extras --python-version 3.11 \
		--no-header --no-annotate --output-file requirements.lock pyproject.toml

# Type checkers cannot follow pyproject.toml's remapping: these links show them `cli` as `cavalete.cli`.
typing-links:
	@rm -rf .typing && mkdir -p .typing/cavalete
	@cd .typing/cavalete && ln -s $(addprefix ../../,$(LAYERS)) .
