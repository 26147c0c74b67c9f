#!/usr/bin/env bash
# Checks the Python of a built clone. With no argument it takes every step, in order.
#   install   makes python/.venv, or CENTRECUT_VENV, with the tools and a freshly built wheel
#   lint      runs ruff on all Python in the repository
#   types     runs mypy on the client's source and the peers' drivers
#   test      runs the client's tests; further arguments go to pytest
set -euo pipefail
cd "$(dirname "$0")/.."
venv=${CENTRECUT_VENV:-python/.venv}
python=$venv/bin/python

step_install() {
  [ -x "$python" ] || python3 -m venv "$venv"
  # uv is several times quicker, but does not read pip's settings, so pip has the last word.
  "$python" -m pip install --quiet uv && "$python" -m uv pip install --quiet -r python/requirements-dev.txt ||
    "$python" -m pip install --quiet --no-compile -r python/requirements-dev.txt
  "$python" -m pip install --quiet --force-reinstall --no-deps --no-build-isolation ./python
}

step_lint() {
  "$python" -m ruff check --no-cache
  "$python" -m ruff format --no-cache --check
}

step_types() {
  "$python" -m mypy --cache-dir "$venv/mypy" --config-file python/pyproject.toml python/src python/hatch_build.py bench/peers/*.py
}

step_test() {
  "$python" -m pytest -q python "$@"
}

if [ $# -gt 0 ]; then
  "step_$1" "${@:2}"
else
  for name in install lint types test; do "step_$name"; done
fi
