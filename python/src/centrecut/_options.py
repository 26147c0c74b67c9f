from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, fields
from os import PathLike
from typing import Any

#: What linopy takes to choose and call another solver. Scripts pass them by habit.
OF_OTHER_SOLVERS = {"solver_name", "io_api", "env", "set_names", "explicit_coordinate_names", "slice_size"}


@dataclass(frozen=True)
class Options:
    """None leaves the command's default. The command checks the values."""

    gap: float | str | None = None
    threads: int | None = None
    time_limit: float | str | None = None
    max_iterations: int | None = None
    method: str | None = None
    relax: bool = False
    coordinator: str | None = None
    out: str | PathLike[str] | None = None

    def arguments(self, model_file: str) -> list[str]:
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        if self.time_limit == math.inf:
            del given["time_limit"]
        if self.coordinator:
            # A cluster's workers have threads of their own.
            del given["threads"]
        flags = [
            f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
            for name, value in given.items()
            if value is not None and value is not False
        ]
        return ["submit" if self.coordinator else "solve", model_file, *flags]


def warn_of_unused(arguments: Mapping[str, Any]) -> None:
    unused = sorted(name for name, value in arguments.items() if name not in OF_OTHER_SOLVERS and value is not None)
    if unused:
        known = ", ".join(field.name for field in fields(Options))
        warnings.warn(f"Centrecut ignores {', '.join(unused)}. Its own options are {known}.", stacklevel=3)
