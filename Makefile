PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
BENCHMARKS ?= $(basename $(notdir $(filter-out benchmarks/_%,$(wildcard benchmarks/*.py))))

.PHONY: run test install lint types bench

run: install
	$(BIN)/entroflux serve $(ARGS)

test: install
	$(BIN)/python -m pytest $(ARGS)

install: .venv/installed

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

# The scripts' linter and type checker, and the accessibility audit. The page needs no Node.js.
# Its package.json is not at the root, where a platform would take this for a Node.js app.
lint/node_modules/installed: lint/package-lock.json
	npm ci --prefix lint --no-audit --no-fund
	touch $@

lint: install lint/node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	npm run --prefix lint --silent check

# The scripts' types, from Python's. A test fails while they are out of date.
types: install
	$(BIN)/python -m entroflux.ui.script_types

bench: install
	for name in $(BENCHMARKS); do echo "== $$name"; $(BIN)/python -m benchmarks.$$name || exit; done
