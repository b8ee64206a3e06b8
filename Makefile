PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint bench fuzz docs

demo: $(VENV)/.base
	$(BIN)/bbmenu repair samples/closed-form.toml

test: lint
	$(BIN)/pytest -q

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.bench
	$(BIN)/python -m compileall -q src
	$(BIN)/python tests/benchmarks/run.py $(ARGS)

fuzz: $(VENV)/.dev
	BBMENU_FUZZ=10000 $(BIN)/pytest -q tests/fuzz

docs: $(VENV)/.dev
	$(BIN)/python man/build.py
	BBMENU_REWRITE_DOCS=1 $(BIN)/pytest -q tests/test_docs.py tests/page/test_command.py

$(VENV)/.base: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: $(VENV)/.base
	$(BIN)/pip install -q -e ".[$*]"
	touch $@
