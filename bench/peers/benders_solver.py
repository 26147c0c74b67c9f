"""Solves a two-stage program with another Benders code, and saves the columns' values as raw doubles.

usage: benders_solver.py FILE STARTS METHOD GAP OPTIMUM THREADS VALUES

It prints `read` once the file is in memory, `built` once the peer has its models, and then `ended STATUS`.
"""

import math
import os
import sys
from array import array
from collections.abc import Iterable
from pathlib import Path

from two_stage import Stage, TwoStage


def finite(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None


def with_scip(program: TwoStage, gap: float) -> list[float]:
    """SCIP's default Benders plug-in, which knows a block's copy of a first-stage variable by its name."""
    import pyscipopt

    def add(model: pyscipopt.Model, stage: Stage, linked: Iterable[int]) -> dict[int, pyscipopt.Variable]:
        model.hideOutput()
        variables = {
            j: model.addVar(
                f"x{j}",
                "I" if j in program.integers and j in stage.columns else "C",
                finite(program.lower[j]),
                finite(program.upper[j]),
                program.cost[j] if j in stage.columns else 0,
            )
            for j in [*linked, *stage.columns]
        }
        for row in stage.rows:
            total = pyscipopt.quicksum(value * variables[j] for j, value in row.terms)
            model.addCons(pyscipopt.ExprCons(total, finite(row.lower), finite(row.upper)))
        return variables

    master = pyscipopt.Model()
    plan = add(master, program.first, [])
    blocks = {k: pyscipopt.Model() for k in range(len(program.blocks))}
    for model, block in zip(blocks.values(), program.blocks, strict=True):
        add(model, block, sorted({j for row in block.rows for j, _ in row.terms if j in program.first.columns}))
    # Dual reductions in the master would not know of the blocks.
    master.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
    master.setParams({"misc/allowstrongdualreds": False, "misc/allowweakdualreds": False, "limits/gap": gap})
    master.setParam("benders/copybenders", False)
    master.initBendersDefault(blocks)
    # SCIP bounds the blocks' costs from below in a round of presolving, without which the master can be unbounded.
    master.setParams({"presolving/maxrounds": 1, "constraints/benders/maxprerounds": 1})
    print("built", flush=True)
    master.optimize()
    status = "optimal" if master.getStatus() == "gaplimit" else master.getStatus()
    print(f"ended {status}", flush=True)
    return [master.getVal(variable) for variable in plan.values()] if master.getNSols() else []


def with_mpi_sppy(program: TwoStage, optimum: float, slack: float) -> list[float]:
    """The L-shaped method on HiGHS. It has no upper bound, so it is stopped once its lower one nears the optimum."""
    import pyomo.environ as pyo
    from mpisppy.opt.lshaped import LShapedMethod
    from mpisppy.utils.sputils import attach_root_node

    count = len(program.blocks)

    def scenario(name: str) -> pyo.ConcreteModel:
        block = program.blocks[int(name.removeprefix("scenario"))]
        model = pyo.ConcreteModel(name)
        model.x, model.y = (
            pyo.Var(
                stage.columns,
                bounds=lambda _, j: (finite(program.lower[j]), finite(program.upper[j])),
                domain=lambda _, j: pyo.Integers if j in program.integers else pyo.Reals,
            )
            for stage in (program.first, block)
        )
        model.rows = pyo.ConstraintList()
        for row in [*program.first.rows, *block.rows]:
            total = sum(value * (model.y if j in block.columns else model.x)[j] for j, value in row.terms)
            model.rows.add((finite(row.lower), total, finite(row.upper)))
        model.first_cost = pyo.Expression(expr=sum(program.cost[j] * model.x[j] for j in program.first.columns))
        recourse = sum(count * program.cost[j] * model.y[j] for j in block.columns)
        model.cost = pyo.Objective(expr=model.first_cost + recourse)
        attach_root_node(model, model.first_cost, [model.x])
        model._mpisppy_probability = 1 / count
        return model

    class AtTarget:
        def __init__(self, *_: object) -> None:
            pass

        def convergence_value(self) -> None:
            pass

        def is_converged(self) -> bool:
            return bool(method._LShaped_bound >= optimum - slack)

    print("built", flush=True)
    options = {"root_solver": "highs", "sp_solver": "highs", "max_iter": 10**6, "verbose": False}
    method = LShapedMethod(options, [f"scenario{k}" for k in range(count)], scenario)
    try:
        method.lshaped_algorithm(AtTarget)
    except RuntimeError as error:
        # Its way of saying that a subproblem has no optimum.
        print(f"ended {error}".replace("\n", " "), flush=True)
        method.mpicomm.Abort(0)
    if method.cylinder_rank != 0:
        sys.exit()
    # It goes on from an unbounded master as if that had been solved.
    bound = method._LShaped_bound
    print("ended optimal" if bound <= optimum + slack else f"ended with a bound of {bound}", flush=True)
    return [variable.value for variable in method.root_vars]


def main(file: str, starts: str, method: str, gap: str, optimum: str, threads: str, target: str) -> None:
    if method == "mpi-sppy" and "PMI_RANK" not in os.environ:
        mpiexec = str(Path(sys.executable).with_name("mpiexec"))
        os.execv(mpiexec, [mpiexec, "-n", threads, sys.executable, "-u", *sys.argv])
    program = TwoStage(file, starts)
    print("read", flush=True)
    if method == "scip":
        plan = with_scip(program, float(gap))
    else:
        slack = float(gap) * max(1, abs(float(optimum)))
        plan = with_mpi_sppy(program, program.minimised(float(optimum)), slack)
    Path(target).write_bytes(array("d", program.completed(plan) if plan else []).tobytes())


if __name__ == "__main__":
    main(*sys.argv[1:])
