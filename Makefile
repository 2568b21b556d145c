# Each target creates its own environment. Pass options with ARGS: make run ARGS="--address 0.0.0.0"
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint bench sweep claims

run: $(VENV)/.run
	$(BIN)/ileos-dashboard $(ARGS)

test: $(VENV)/.dev
	$(BIN)/python -P benchmarks/harness/chromium.py
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

bench: $(VENV)/.bench
	$(BIN)/python -P benchmarks/harness/chromium.py
	$(BIN)/python benchmarks/run.py $(ARGS)

sweep: $(VENV)/.dev
	$(BIN)/python benchmarks/sweep.py $(ARGS)

claims: $(VENV)/.run
	$(BIN)/python -m ileos_dashboard.learn.manual

# Debian's Python lacks ensurepip until python3-venv is installed, but its pip can fill an environment from outside.
$(VENV)/.created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "ileos needs Python 3.11 or newer. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV) || { $(PYTHON) -m venv --without-pip $(VENV) && $(PYTHON) -m pip --python $(BIN)/python install pip; }
	@touch $@

INSTALL = $(BIN)/python -m pip install --disable-pip-version-check --quiet --editable

$(VENV)/.run: pyproject.toml $(VENV)/.created
	$(INSTALL) .
	@touch $@

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: pyproject.toml $(VENV)/.created
	$(INSTALL) ".[$*]"
	@touch $@ $(VENV)/.run
