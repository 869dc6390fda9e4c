PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
MODELS := $(shell find dbt_project/models -name '*.sql')
SQL_LINTED := .venv/.sql-linted
WORKERS ?= 2
PYTEST := $(BIN)/pytest --numprocesses=$(WORKERS)

.PHONY: demo install check quick-tests test test-services lint lint-python docs
.PHONY: bench bench-large bench-growth fuzz soak constraints

demo: $(INSTALLED)
	@$(BIN)/clearday demo

install: $(INSTALLED)

check: $(INSTALLED)
	@$(MAKE) --jobs=3 --keep-going --output-sync=target quick-tests lint

quick-tests: $(INSTALLED)
	$(PYTEST) -m "rules or not (database or services)"

# SERVICES=yes adds those of test-services, on the same workers.
test: $(INSTALLED)
	$(PYTEST) $(if $(SERVICES),,-m "not services") $(ARGS)

# They need Chromium, OpenSSH, PgBouncer and more: see .ci/run.
test-services: $(INSTALLED)
	$(PYTEST) -m services $(ARGS)

lint: lint-python $(SQL_LINTED)

lint-python: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# A model takes most of a second. So only those that have changed are read, until something else has.
$(SQL_LINTED): $(MODELS) $(shell find dbt_project/macros -type f) dbt_project/.sqlfluff $(INSTALLED)
	@$(BIN)/sqlfluff lint --processes=2 $(if $(filter-out $(MODELS),$?),dbt_project/models,$?)
	@touch $@

# The reference pages and dbt sources that come from the layouts, edits and models.
docs: $(INSTALLED)
	$(BIN)/python -m tools.generate

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks $(ARGS)

# Takes most of an hour, and 50 GB of disk.
bench-large: $(INSTALLED)
	$(BIN)/python -m benchmarks --only large $(ARGS)

bench-growth: $(INSTALLED)
	$(BIN)/python -m benchmarks --only growth $(ARGS)

fuzz: $(INSTALLED)
	$(BIN)/python -m tests.support.fuzz $(or $(ARGS),600)

# 200 seeds of 20 days, unless ARGS says otherwise: see docs/simulation.md.
soak: $(INSTALLED)
	$(BIN)/python -m tests.soak $(ARGS)

constraints: $(INSTALLED)
	$(BIN)/uv pip compile pyproject.toml --all-extras --group dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file constraints.txt $(ARGS)

# Without compiled bytecode, Airflow and Great Expectations take three times as long to import.
$(INSTALLED): pyproject.toml constraints.txt
	@echo "Installing Clearday into .venv, which takes about a minute" >&2
	@$(PYTHON) -m venv .venv
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt uv
	@$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode \
		--constraint constraints.txt --editable ".[sftp,s3,celery]" --group dev
	@$(BIN)/python -m compileall -q plugins
	@touch $@
