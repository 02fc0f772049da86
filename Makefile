PYTHON ?= python3
BIN := .venv/bin

.PHONY: run quick test lint bench

run: .venv/run.stamp
	$(BIN)/wom $(FLAGS)

# The model, its solver, the formats and the docs' examples: no browser and no database.
quick: .venv/dev.stamp
	$(BIN)/python -m pytest -q $(addprefix tests/core/,model solver formats) \
		tests/test_format_4.py tests/test_format_5.py tests/test_project.py

test: .venv/dev.stamp
	$(BIN)/python -m pytest

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# One part alone: make bench ONLY=solver. The public files: make bench HISTORIES=folder
bench: .venv/dev.stamp
	$(BIN)/python -m benchmarks $(ONLY) $(if $(HISTORIES),--histories $(HISTORIES))

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/dev.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@ .venv/run.stamp
