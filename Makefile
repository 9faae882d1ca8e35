# Each target sets up what it needs. Choose the interpreter with `make lab PYTHON=python3.12`.
PYTHON ?= python3
VENV ?= .venv
BENCH_VENV ?= .venv-bench
BIN = $(VENV)/bin

.PHONY: lab test quick extras lint notebooks api bench pins

# Open the course in JupyterLab. ARGS go to `ibteach lab`: make lab ARGS="--port 9000"
lab: $(VENV)/.course
	$(BIN)/python -m ibteach lab . $(ARGS)

PYTEST = OMP_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal

# Run every test. ARGS go to pytest: make test ARGS=tests/solvers
test: $(VENV)/.tools
	$(PYTEST) $(ARGS)

# Run the unit tests: none of the lessons, and none that is slow or starts a kernel or a browser.
quick: $(VENV)/.tools
	$(PYTEST) -m "not slow" $(addprefix --ignore tests/,browser lessons notebooks test_docs.py) $(ARGS)

# Fetch the hub's proxy and a Pyodide, without which the tests of the hub and the site skip.
extras: $(VENV)/.tools
	npm install --silent --no-save --prefix $(VENV)/extras configurable-http-proxy@5.3.0
	$(BIN)/python -m tests.course.site.pyodide

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Run lessons and save their outputs: all, or some with `make notebooks LESSONS="03 04"`.
notebooks: $(VENV)/.course
	$(BIN)/python -m ibteach.course.refresh $(LESSONS)

# Write docs/api.md from the docstrings.
api: $(VENV)/.tools
	$(BIN)/python -m tests.api_reference

bench: $(BENCH_VENV)/.peers
	IBTEACH_PYODIDE="$${IBTEACH_PYODIDE:-$(abspath $(VENV))/extras/pyodide}" \
	$(BENCH_VENV)/bin/python -m tests.benchmarks $(ARGS)

# Recompile the pins after a change to pyproject.toml; ARGS=--upgrade moves them to the newest.
COMPILE = $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --fork-strategy fewest \
	--no-annotate --custom-compile-command "make pins" $(ARGS)
pins: $(VENV)/.tools
	$(COMPILE) pyproject.toml -o requirements.txt
	$(COMPILE) pyproject.toml --extra teach -c requirements.txt -o requirements-teach.txt
	$(COMPILE) --group dev -c requirements-teach.txt -o requirements-dev.txt

%/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; v = sys.version_info[:2]; sys.exit(not (3, 11) <= v <= (3, 15) and \
	"ibteach needs Python 3.11 to 3.15, not %d.%d: name one, as in make lab PYTHON=python3.13" % v)'
	$(PYTHON) -m venv $* || { rm -f $@; exit 1; }

$(VENV)/.course: pyproject.toml requirements.txt | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install -r requirements.txt -e .
	touch $@

$(VENV)/.tools: requirements-teach.txt requirements-dev.txt $(VENV)/.course
	$(BIN)/python -m pip install -r requirements-teach.txt -r requirements-dev.txt
	touch $@

# The peers are for the benchmark alone, so they get an environment of their own.
$(BENCH_VENV)/.peers: pyproject.toml $(wildcard requirements*.txt) | $(BENCH_VENV)/pyvenv.cfg
	$(BENCH_VENV)/bin/python -m pip install -r requirements-teach.txt -r requirements-bench.txt -e .
	touch $@
