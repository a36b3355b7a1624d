PYTHON ?= python3
BIN := .venv/bin

.PHONY: report self-test test lint benchmark

report: .venv/.installed
	$(BIN)/sandpile-lcft verify --self-test --changes 300 --out reports

self-test: .venv/.installed-dev
	$(BIN)/sandpile-lcft verify --self-test --out build/self-test
	$(BIN)/python -c 'import json, sys; print(json.dumps(json.load(sys.stdin)["self_test"], indent=2))' \
		< build/self-test/report.json > reports/self-test.json
	$(BIN)/pytest tests/verification/second_judge --cases 20000 -n auto

test: lint
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.installed-dev
	for script in benchmarks/bench_*.py; do $(BIN)/python $$script || exit 1; done

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch .venv/.installed $@
