#!/usr/bin/env bash
# Checks all Python in a built clone: ruff, mypy, and pytest on a freshly built wheel. Arguments go to pytest.
set -uo pipefail
cd "$(dirname "$0")/.."
venv=${CENTRECUT_VENV:-python/.venv}
python=$venv/bin/python

[ -x "$python" ] || python3 -m venv "$venv" || exit 1
# uv is several times quicker, but does not read pip's settings, so pip has the last word.
"$python" -m pip install --quiet uv && "$python" -m uv pip install --quiet -r python/requirements-dev.txt ||
  "$python" -m pip install --quiet --no-compile -r python/requirements-dev.txt || exit 1
"$python" -m pip install --quiet --force-reinstall --no-deps --no-build-isolation ./python || exit 1

files=$(find bench python scripts test -name '*.py' -not -path '*/.venv/*')
status=0
"$python" -m ruff check --no-cache --config python/pyproject.toml $files || status=1
"$python" -m ruff format --no-cache --check --config python/pyproject.toml $files || status=1
"$python" -m mypy --cache-dir "$venv/mypy" --config-file python/pyproject.toml $files || status=1
"$python" -m pytest -q python "$@" || status=1
exit $status
