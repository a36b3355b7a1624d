PYTHON ?= python3
BIN := .venv/bin
# The tests of `make quick`: a part of each package, in about a minute of one core's time.
QUICK := tests/test_errors.py tests/test_syntax_of_sites.py tests/test_sympy_internals.py \
	$(addprefix tests/lattice/, groves model test_green.py test_heights.py test_sites.py test_values.py) \
	$(addprefix tests/lcft/, algebra equations functions test_correlators.py) \
	$(addprefix tests/verification/, formulas claims/test_calls.py claims/test_file.py claims/test_reading.py \
		judge/test_extrapolation.py judge/test_rule.py judge/test_verdict.py report/test_formats.py)

.PHONY: report self-test test quick lint benchmark

report: .venv/.installed
	@$(BIN)/sandpile-lcft verify --self-test --changes 300 --out reports

self-test: .venv/.installed-dev
	$(BIN)/sandpile-lcft verify --self-test --out build/self-test
	$(BIN)/python -c 'import json, sys; print(json.dumps(json.load(sys.stdin)["self_test"], indent=2))' \
		< build/self-test/report.json > reports/self-test.json
	$(BIN)/pytest tests/verification/second_judge --cases 20000 -n auto -rP

test: lint
	$(BIN)/pytest -n auto --dist worksteal

quick: lint
	$(BIN)/pytest -n auto --dist worksteal $(QUICK)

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
