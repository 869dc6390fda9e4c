PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
MART_TESTS := tests/marts tests/pipeline
DASHBOARD_TESTS := tests/dashboards
WHEEL_TESTS := tests/deployment/test_wheel.py

.PHONY: demo install test test-marts test-code test-services test-dashboards test-deployment
.PHONY: test-wheel lint docs bench bench-large bench-growth fuzz soak constraints

demo: $(INSTALLED)
	@$(BIN)/clearday demo

install: $(INSTALLED)

# In two halves, which `make --jobs=2 test` runs side by side.
test: test-marts test-code

test-marts: $(INSTALLED)
	$(BIN)/pytest -m "not services" $(MART_TESTS)

test-code: $(INSTALLED)
	$(BIN)/pytest -m "not services" $(addprefix --ignore=,$(MART_TESTS))

# In three parts. They need Chromium, OpenSSH, PgBouncer and more: see .ci/run.
test-services: test-dashboards test-deployment test-wheel

test-dashboards: $(INSTALLED)
	$(BIN)/pytest -m services $(DASHBOARD_TESTS)

test-deployment: $(INSTALLED)
	$(BIN)/pytest -m services $(addprefix --ignore=,$(DASHBOARD_TESTS) $(WHEEL_TESTS))

test-wheel: $(INSTALLED)
	$(BIN)/pytest $(WHEEL_TESTS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint dbt_project/models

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
