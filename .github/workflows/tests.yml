# Every check on Linux, and the quick tests on macOS and Windows. It has not been run on GitHub.
name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # .ci/run installs Debian's browsers, which Ubuntu does not have as apt packages.
    container:
      image: python:3.11-trixie
      # The tests wait for stopped kernels to be reaped, and the browsers need shared memory.
      options: --init --shm-size 2g
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # tests/release takes the released lessons from the history
          persist-credentials: false
      - name: Lint, install and test
        # The container runs as root. Git refuses another user's clone, and Firefox another's home.
        run: |
          chown -R root .
          HOME=/root bash .ci/run

  # The container above has no conda, so .ci/run leaves this check out.
  workflows:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: docker://rhysd/actionlint:1.7.12

  quick:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      OMP_NUM_THREADS: "1"
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements*.txt
      - run: python -m pip install -r requirements-teach.txt -r requirements-dev.txt -e .
      # Windows has no make. tests/release/test_metadata.py keeps this the same as `make quick`.
      - run: >-
          python -m pytest -n auto --maxprocesses 4 --dist worksteal -m "not slow"
          --ignore tests/browser --ignore tests/lessons --ignore tests/notebooks
          --ignore tests/test_docs.py
