from __future__ import annotations

from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._options import Options, warn_of_unused
from ._run import run
from ._versions import check_version

if TYPE_CHECKING:
    from linopy import Model

    from ._solution import Values

#: In linopy's words.
CONDITIONS = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "time-limit": "time_limit",
    "iteration-limit": "iteration_limit",
    "cancelled": "user_interrupt",
}


def solve(
    model: Model,
    *,
    gap: float | str | None = None,
    threads: int | None = None,
    time_limit: float | str | None = None,
    max_iterations: int | None = None,
    method: str | None = None,
    relax: bool = False,
    coordinator: str | None = None,
    out: str | PathLike[str] | None = None,
    progress: bool = True,
    **unused: Any,
) -> tuple[str, str]:
    """Stand in for ``model.solve()``: fill in the solution and the duals, and return ``(status, condition)``.

    The status is ``"ok"`` whenever there is a feasible plan, also after a limit or an interrupt.

    Args:
        model: A linear linopy model.
        gap: Stop at this relative gap. The default is 0.001.
        threads: How many to use on this machine. The default is one for each core.
        time_limit: Stop after this many seconds, with the best plan.
        max_iterations: Stop after this many iterations, with the best plan.
        method: As the command's ``--method``. By default Centrecut chooses.
        relax: Solve with every integer variable continuous.
        coordinator: ``HOST:PORT`` of a cluster to solve on.
        out: Keep the result folder here. Its ``result.json`` has the bound and the gap.
        progress: Print a line for each iteration.
        **unused: What is meant for another solver is ignored, with a warning.

    Raises:
        InputError: The model is not linear, or an option is wrong.
        CentrecutError: The solve failed.
    """
    check_version("linopy")
    warn_of_unused(unused)
    options = Options(gap, threads, time_limit, max_iterations, method, relax, coordinator, out)
    return solve_model(model, options, progress)


def solve_model(model: Model, options: Options, progress: bool) -> tuple[str, str]:
    # NumPy comes with linopy. The centrecut script must start without it, and quickly.
    from ._solution import read_solution

    if model.objective.expression.size == 0:
        raise InputError("The model has no objective. Set one with model.add_objective().")
    model.reset_solution()
    model.constraints.sanitize_zeros()
    model.constraints.sanitize_infinities()
    with TemporaryDirectory(prefix="centrecut-", dir=model.solver_dir) as folder:
        model_file, solution_file = Path(folder, "model.lp"), Path(folder, "model.sol")
        model.to_file(model_file, progress=False)
        result = run(model_file, solution_file, options, progress)
        primal, dual = read_solution(solution_file, model._xCounter, model._cCounter)
    condition, objective = CONDITIONS[result["status"]], result["objective"]
    status = "ok" if objective is not None else "aborted" if condition == "user_interrupt" else "warning"
    assign = _assign_result if hasattr(model, "assign_result") else _assign_by_label
    assign(model, status, condition, float("nan") if objective is None else objective, primal, dual)
    return status, condition


def _assign_result(model: Model, status: str, condition: str, objective: float, primal: Values, dual: Values) -> None:
    from linopy.constants import Result, Solution, Status

    # An earlier solver's state would describe another solution.
    model.solver = None
    model.assign_result(Result(Status.process(status, condition), Solution(primal, dual, objective)))


def _assign_by_label(model: Model, status: str, condition: str, objective: float, primal: Values, dual: Values) -> None:
    """For the versions of linopy that have no ``assign_result``."""
    model.status, model.termination_condition = status, condition
    model.objective.set_value(objective)
    if status != "ok":
        return
    for _, variable in model.variables.items():
        variable.solution = variable.labels.copy(data=primal[variable.labels.values]).where(variable.labels >= 0)
    for _, constraint in model.constraints.items():
        constraint.dual = constraint.labels.copy(data=dual[constraint.labels.values]).where(constraint.labels >= 0)
