"""Solves one LP or MPS file with a peer, with integers relaxed, and saves the columns' values as raw doubles.

usage: lp_solver.py FILE METHOD TOLERANCE THREADS VALUES

It prints `read` once the file is in memory, the peer's own log, and then `ended STATUS`.
"""

import sys
from array import array
from collections.abc import Sequence
from pathlib import Path

Answer = tuple[str, Sequence[float]]


def with_highs(file: str, method: str, tolerance: float, threads: int) -> Answer:
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, str | float] = {"solver": method, "solve_relaxation": True, "threads": threads}
    if method == "hipdlp":
        options |= {"kkt_tolerance": tolerance}
    elif method != "simplex":
        options |= {"run_crossover": "off", "ipm_optimality_tolerance": tolerance, "parallel": "on"}
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            sys.exit(f"HiGHS refuses {name} = {value}. HiPO needs the package highspy-extras.")
    if highs.readModel(file) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {file}.")
    print("read", flush=True)
    highs.run()
    solution = highs.getSolution()
    return highs.modelStatusToString(highs.getModelStatus()), solution.col_value if solution.value_valid else []


def with_or_tools(file: str, tolerance: float, threads: int) -> Answer:
    from ortools.pdlp import solve_log_pb2, solvers_pb2
    from ortools.pdlp.python import pdlp

    program = pdlp.read_quadratic_program_or_die(file)
    parameters = solvers_pb2.PrimalDualHybridGradientParams(num_threads=threads)
    criteria = parameters.termination_criteria.simple_optimality_criteria
    criteria.eps_optimal_relative = criteria.eps_optimal_absolute = tolerance
    print("read", flush=True)
    result = pdlp.primal_dual_hybrid_gradient(program, parameters)
    reason = solve_log_pb2.TerminationReason.Name(result.solve_log.termination_reason)
    return reason.removeprefix("TERMINATION_REASON_"), result.primal_solution


def main(file: str, method: str, tolerance: str, threads: str, target: str) -> None:
    if method == "or-tools":
        status, values = with_or_tools(file, float(tolerance), int(threads))
    else:
        status, values = with_highs(file, method, float(tolerance), int(threads))
    print(f"ended {status.lower()}", flush=True)
    Path(target).write_bytes(array("d", values).tobytes())


if __name__ == "__main__":
    main(*sys.argv[1:])
