from typing import Any

import numpy as np
import pyomo.environ as pyo
import pytest
from oemof import solph
from pyomo.common.errors import ApplicationError


def bakery() -> Any:
    """As in test_linopy.py, with a rent of 7, a range, a named expression and a pie that does not pay."""
    model = pyo.ConcreteModel()
    model.bake = pyo.Var(["loaves", "cakes", "pies"], within=pyo.NonNegativeReals)
    loaves, cakes, pies = model.bake.values()
    model.sacks = pyo.Expression(expr=3 * loaves + 2 * cakes + 4 * pies)
    model.oven = pyo.Constraint(expr=(2, 2 * cakes + 1, 13))
    model.flour = pyo.Constraint(expr=model.sacks <= 18)
    model.profit = pyo.Objective(expr=3 * loaves + 5 * cakes + pies - 7, sense=pyo.maximize)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def solve(model: Any, **arguments: Any) -> str:
    return str(pyo.SolverFactory("asl:centrecut").solve(model, **arguments).solver.termination_condition)


def test_gives_values_duals_and_reduced_costs() -> None:
    model = bakery()
    assert solve(model, options={"gap": 1e-8, "time_limit": "10m", "threads": 1}) == "optimal"
    assert [variable.value for variable in model.bake.values()] == pytest.approx([2, 6, 0])
    assert [model.dual[model.oven], model.dual[model.flour], model.rc[model.bake["pies"]]] == pytest.approx(
        [1.5, 1, -3]
    )


def test_keeps_integers() -> None:
    model = bakery()
    model.bake["loaves"].domain = pyo.NonNegativeIntegers
    model.flour.set_value(model.sacks <= 17.5)
    assert solve(model, options={"gap": 0}) == "optimal"
    assert pyo.value(model.profit) == pytest.approx(27.75)


def test_says_infeasible() -> None:
    model = bakery()
    model.bake["pies"].setlb(5)
    assert solve(model, load_solutions=False) == "infeasible"


def test_refuses_a_nonlinear_model(caplog: pytest.LogCaptureFixture) -> None:
    model = bakery()
    model.mix = pyo.Constraint(expr=model.bake["pies"] * model.bake["cakes"] <= 1)
    with pytest.raises(ApplicationError):
        solve(model)
    assert "the model must be linear" in caplog.text


def energy_system(hours: int = 24) -> Any:
    """Wind and a battery to build, and gas at a price that varies."""
    random = np.random.default_rng(3)
    system = solph.EnergySystem(timeindex=solph.create_time_index(2030, number=hours), infer_last_interval=False)
    grid = solph.Bus(label="grid")
    wind = solph.Flow(nominal_capacity=solph.Investment(ep_costs=17 * hours), fix=random.uniform(0, 1, hours))
    demand = solph.Flow(nominal_capacity=100, fix=random.uniform(0.5, 1, hours))
    system.add(
        grid,
        solph.components.Source(label="wind", outputs={grid: wind}),
        solph.components.Source(label="gas", outputs={grid: solph.Flow(variable_costs=random.uniform(60, 90, hours))}),
        solph.components.Sink(label="demand", inputs={grid: demand}),
        solph.components.Sink(label="excess", inputs={grid: solph.Flow()}),
        solph.components.GenericStorage(
            label="battery",
            nominal_capacity=solph.Investment(ep_costs=2 * hours),
            inputs={grid: solph.Flow(variable_costs=0.1)},
            outputs={grid: solph.Flow()},
            loss_rate=0.01,
            inflow_conversion_factor=0.9,
        ),
    )
    return solph.Model(system)


def battery(model: Any) -> float:
    return float(sum(size.value for size in model.GenericInvestmentStorageBlock.invest.values()))


def prices(model: Any) -> list[float]:
    return [model.dual[balance] for balance in model.BusBlock.balance.values()]


def test_solves_an_oemof_model_as_highs_does() -> None:
    ours, theirs = energy_system(), energy_system()
    ours.receive_duals()
    theirs.receive_duals()
    ours.solve(solver="centrecut", solver_io="nl", cmdline_options={"gap": 1e-8})
    pyo.SolverFactory("highs").solve(theirs)
    assert ours.objective() == pytest.approx(theirs.objective(), rel=1e-7)
    assert battery(ours) == pytest.approx(battery(theirs), rel=1e-5)
    assert battery(ours) > 1
    assert prices(ours) == pytest.approx(prices(theirs), rel=1e-4, abs=1e-3)
