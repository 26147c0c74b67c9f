from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from os import PathLike
from typing import TYPE_CHECKING, Any

from ._errors import VersionError
from ._linopy import solve_model
from ._options import Options, warn_of_unused
from ._versions import check_version

if TYPE_CHECKING:
    from linopy import Model
    from pypsa import Network


def optimize(
    network: Network,
    snapshots: Sequence[Any] | None = None,
    multi_investment_periods: bool = False,
    *,
    extra_functionality: Callable[[Network, Any], object] | None = None,
    gap: float | str | None = None,
    threads: int | None = None,
    time_limit: float | str | None = None,
    max_iterations: int | None = None,
    method: str | None = None,
    relax: bool = False,
    coordinator: str | None = None,
    out: str | PathLike[str] | None = None,
    progress: bool = True,
    **kwargs: Any,
) -> tuple[str, str]:
    """Stand in for ``network.optimize()``: fill the network, and return ``(status, condition)``.

    PyPSA's own arguments, such as ``transmission_losses`` and ``assign_all_duals``, go to PyPSA. The rest are those
    of :func:`solve`. Of ``solver_options``, ``threads`` and ``time_limit`` count.
    """
    check_version("pypsa")
    check_version("linopy")
    solver_options = dict(kwargs.pop("solver_options", None) or {})
    threads = solver_options.pop("threads", None) if threads is None else threads
    time_limit = solver_options.pop("time_limit", None) if time_limit is None else time_limit
    shown = progress and kwargs.pop("log_to_console", None) is not False
    options = Options(gap, threads, time_limit, max_iterations, method, relax, coordinator, out)
    solved: list[Model] = []

    def solve(model: Model, *_: Any, log_to_console: bool | None = None, **unused: Any) -> tuple[str, str]:
        warn_of_unused(unused)
        solved.append(model)
        return solve_model(model, options, shown and log_to_console is not False)

    # PyPSA's own optimize() does all else, so that each version builds and reads the model in its own way. linopy has
    # no registry of solvers, so for that one call this one model gets another solve().
    with ExitStack() as cleanup:

        def take_over(built: Network, built_snapshots: Any) -> None:
            if extra_functionality:
                extra_functionality(built, built_snapshots)
            model, own_class = built.model, type(built.model)
            model.__class__ = type(own_class.__name__, (own_class,), {"__slots__": (), "solve": solve})
            cleanup.callback(setattr, model, "__class__", own_class)

        status, condition = network.optimize(
            snapshots,
            multi_investment_periods,
            extra_functionality=take_over,
            solver_options=solver_options,
            **kwargs,
        )
    if not solved:
        raise VersionError("This version of PyPSA solved the network without Centrecut. Upgrade Centrecut.")
    return status, condition
