PYTHON ?= python3
BIN := .venv/bin

.PHONY: report self-test test lint benchmark

report: .venv/.installed
	@$(BIN)/sandpile-lcft verify --self-test --changes 300 --out reports

self-test: .venv/.installed-dev
	$(BIN)/sandpile-lcft verify --self-test --out build/self-test
	$(BIN)/python -c 'import json, sys; print(json.dumps(json.load(sys.stdin)["self_test"], indent=2))' \
		< build/self-test/report.json > reports/self-test.json
	$(BIN)/pytest tests/verification/second_judge --cases 20000 -n auto -rP

test: lint
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.installed-dev
	for script in benchmarks/bench_*.py; do $(BIN)/python $$script || exit 1; done

# Prints one line, and what the installer said only if it fails.
define install
@echo "Installing $(2) into .venv ..."
@log=$$({ test -x $(BIN)/pip || $(PYTHON) -m venv .venv; } 2>&1 \
	&& $(BIN)/pip install --disable-pip-version-check --editable '$(1)' 2>&1) \
	|| { printf '%s\n' "$$log" >&2; exit 1; }
endef

.venv/.installed: pyproject.toml
	$(call install,.,sandpile-lcft)
	@touch $@

.venv/.installed-dev: pyproject.toml
	$(call install,.[dev],sandpile-lcft and its development tools)
	@touch .venv/.installed $@
