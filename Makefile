PYTHON ?= python3
BIN := .venv/bin
ARGS ?=

.PHONY: run test test-clients lint generate pin bench lock

# Compiling every library at install takes longer than compiling the few modules that are imported, once.
.venv/run.done: SKIP_BYTECODE := --no-compile
unexport PYTHONDONTWRITEBYTECODE

run: .venv/run.done
	@exec $(BIN)/epiecon serve --demo $(ARGS)

# Schemathesis runs as a command, so no test process need load its plugin.
test: .venv/dev.done
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder -p no:schemathesis $(ARGS)

test-clients: .venv/dev.done
	$(PYTHON) -m venv .venv-clients
	.venv-clients/bin/pip install --quiet --disable-pip-version-check --require-hashes -r requirements/clients.txt
	$(BIN)/pytest tests/acceptance/test_ogc_clients.py

# The last check, of the console's scripts, is the only thing here that needs Node.
lint: .venv/dev.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npx --yes @biomejs/biome@2.6.9 lint --error-on-warnings

generate: .venv/dev.done
	$(BIN)/python -m tools.generate
	$(BIN)/python -m tools.validation

# Needs PostgreSQL and pg_dump.
pin: .venv/dev.done
	$(BIN)/python -m tools.pin $(RELEASE)

bench: .venv/dev.done
	$(BIN)/python -m benchmarks $(ARGS)

# Needs uv. The locks hold versions and hashes, and no URL.
LOCK := uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-header --no-annotate
lock:
	$(LOCK) pyproject.toml --group build --group dev -o requirements/dev.txt
	$(LOCK) pyproject.toml --group build -c requirements/dev.txt -o requirements/run.txt
	$(LOCK) --group clients -o requirements/clients.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "epiecon needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/%.done: requirements/%.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check $(SKIP_BYTECODE) --require-hashes -r $<
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation --editable .
	@touch $@
