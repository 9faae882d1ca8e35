# Each target sets up what it needs. Choose the interpreter with `make lab PYTHON=python3.12`.
PYTHON ?= python3
VENV ?= .venv
BENCH_VENV ?= .venv-bench
BIN = $(VENV)/bin

.PHONY: lab test lint notebooks bench pins

# Open the course in JupyterLab. ARGS go to `ibteach lab`: make lab ARGS="--port 9000"
lab: $(VENV)/.course
	$(BIN)/python -m ibteach lab . $(ARGS)

# Run every test. ARGS go to pytest: make test ARGS=tests/solvers
test: $(VENV)/.tools
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Run lessons and save their outputs: all, or some with `make notebooks LESSONS="03 04"`.
notebooks: $(VENV)/.course
	$(BIN)/python -m ibteach.course.refresh $(LESSONS)

bench: $(BENCH_VENV)/.peers
	$(BENCH_VENV)/bin/python -m tests.benchmarks $(ARGS)

# Recompile the pins after a change to pyproject.toml; ARGS=--upgrade moves them to the newest.
COMPILE = $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --fork-strategy fewest \
	--no-annotate --custom-compile-command "make pins" $(ARGS)
pins: $(VENV)/.tools
	$(COMPILE) pyproject.toml -o requirements.txt
	$(COMPILE) --group dev -c requirements.txt -o requirements-dev.txt

%/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	"ibteach needs Python 3.11 or later: name one, as in make lab PYTHON=python3.12")'
	$(PYTHON) -m venv $* || { rm -f $@; exit 1; }

$(VENV)/.course: pyproject.toml requirements.txt | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install -r requirements.txt -e .
	touch $@

$(VENV)/.tools: requirements-dev.txt $(VENV)/.course
	$(BIN)/python -m pip install -r requirements-dev.txt
	touch $@

# The peers are for the benchmark alone, so they get an environment of their own.
$(BENCH_VENV)/.peers: pyproject.toml requirements.txt requirements-dev.txt requirements-bench.txt | $(BENCH_VENV)/pyvenv.cfg
	$(BENCH_VENV)/bin/python -m pip install -r requirements.txt -r requirements-bench.txt -e .
	touch $@
