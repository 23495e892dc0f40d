PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-postgres lint

run: .venv/installed
	$(BIN)/gearsite serve $(ARGS)

test: .venv/installed-dev
	$(BIN)/python -m pytest $(ARGS)

# The same suite, on a throwaway PostgreSQL cluster.
test-postgres: .venv/installed-dev
	$(BIN)/python -m pytest --postgres -m "not own_databases" $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e '.[dev]'
	touch $@
