PYTHON ?= python3
BIN := .venv/bin
RUN := .venv/run.stamp
DEV := .venv/dev.stamp
TOOLS := .venv/typescript
FULL_REPORT := $(BIN)/kepler report article jpl-1800-2050 jpl-3000bc-3000ad --diagnosis --leaderboard

.PHONY: report test test-slow typescript-tools lint wheel-test benchmark benchmark-diagnosis benchmark-gate benchmark-where reference-report fitted pictures

report: $(RUN)
	$(FULL_REPORT)

test: $(DEV)
	$(BIN)/pytest

test-slow: $(DEV)
	$(BIN)/pytest -m slow

# What the tests of TypeScript run on: esbuild, tsx, and a Node.js that strips types itself.
typescript-tools: | $(BIN)/pip
	npm install --silent --no-audit --no-fund --prefix $(TOOLS)/esbuild esbuild
	npm install --silent --no-audit --no-fund --prefix $(TOOLS)/tsx --install-strategy=nested tsx
	if command -v micromamba >/dev/null && [ ! -d $(TOOLS)/node ]; then \
		micromamba create --quiet --yes --prefix $(CURDIR)/$(TOOLS)/node -c conda-forge "nodejs>=24"; fi

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict kepler validation
	$(BIN)/lint-imports

# Builds a wheel, installs it in a new environment and runs it from another folder.
wheel-test: $(RUN)
	$(BIN)/python tests/try_wheel.py

benchmark: $(DEV)
	$(BIN)/python tests/benchmarks/run.py

benchmark-diagnosis: $(DEV)
	$(BIN)/python tests/benchmarks/diagnosis.py

benchmark-gate: $(DEV)
	$(BIN)/python tests/support/edits.py

benchmark-where: $(DEV)
	$(BIN)/python tests/support/chance.py

# The three targets below rebuild files that are committed.
reference-report: $(RUN)
	$(FULL_REPORT) --out reports

fitted: $(RUN)
	$(BIN)/kepler fit --terms 60 --out kepler/tables/fitted.toml
	$(BIN)/kepler fit --terms 60 --start 1550 --end 2650 --out kepler/tables/fitted-1550-2650.toml

pictures: $(RUN)
	$(BIN)/kepler map 2017-01-01 --out docs/map.png
	$(BIN)/kepler steps mars 2017-01-01 --out docs/rotations.gif

$(BIN)/pip:
	$(PYTHON) -m venv .venv

$(RUN): pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[peers]"
	touch $@

$(DEV): pyproject.toml | $(RUN)
	$(BIN)/pip install --quiet --editable ".[peers,dev]"
	touch $@
