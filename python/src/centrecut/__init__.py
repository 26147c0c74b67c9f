"""Solve PyPSA networks and linopy models with Centrecut."""

from ._errors import CentrecutError, InputError, VersionError
from ._linopy import solve
from ._pypsa import optimize

__all__ = ["CentrecutError", "InputError", "VersionError", "optimize", "solve"]
