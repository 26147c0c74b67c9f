"""Reads a solution file whose names are linopy's: x7 for the variable with label 7, c3 for a constraint."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


def _by_label(lines: Iterator[str], part: str, heading: str, letter: str, size: int) -> Values:
    """NaN for each label that the part lacks: linopy's labels have gaps, and a stopped solve may have no duals."""
    values = np.full(size, np.nan)
    next(line for line in lines if line.startswith(part))
    if next(lines).strip() == "None":
        return values
    count = int(next(line for line in lines if line.startswith(heading)).split()[-1])
    pairs = np.array("".join(islice(lines, count)).replace(letter, "").split(), dtype=float).reshape(count, 2)
    values[pairs[:, 0].astype(np.int64)] = pairs[:, 1]
    return values


def read_solution(file: Path, variables: int, constraints: int) -> tuple[Values, Values]:
    """The variables' values and the constraints' duals."""
    with file.open(encoding="utf-8") as lines:
        primal = _by_label(lines, "# Primal", "# Columns", "x", variables)
        return primal, _by_label(lines, "# Dual", "# Rows", "c", constraints)
