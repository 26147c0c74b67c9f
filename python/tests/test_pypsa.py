from collections.abc import Callable
from pathlib import Path
from typing import Any

import linopy
import numpy as np
import pypsa
import pytest
from networks import two_towns
from pandas.testing import assert_frame_equal, assert_series_equal

import centrecut

CLOSE: dict[str, Any] = {"rtol": 1e-4, "atol": 1e-3}


def solved_both_ways(build: Callable[[], Any], method: str | None = None, **arguments: Any) -> tuple[Any, Any]:
    ours, theirs = build(), build()
    assert theirs.optimize(solver_name="highs", **arguments) == ("ok", "optimal")
    assert centrecut.optimize(ours, gap=1e-8, method=method, **arguments) == ("ok", "optimal")
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-7)
    assert_series_equal(ours.generators.p_nom_opt, theirs.generators.p_nom_opt, **CLOSE)
    assert_frame_equal(ours.buses_t.marginal_price, theirs.buses_t.marginal_price, **CLOSE)
    return ours, theirs


def test_fills_the_network_as_pypsa_does(capsys: pytest.CaptureFixture[str]) -> None:
    ours, theirs = solved_both_ways(two_towns)
    assert ours.global_constraints.mu["co2"] == pytest.approx(theirs.global_constraints.mu["co2"], rel=1e-4)
    assert ours.global_constraints.mu["co2"] < -1
    assert_frame_equal(ours.generators_t.p, theirs.generators_t.p, **CLOSE)
    assert_series_equal(ours.statistics.capex(), theirs.statistics.capex(), rtol=1e-4)
    supply = ours.generators_t.p.sum(axis=1) + ours.storage_units_t.p.sum(axis=1)
    np.testing.assert_allclose(supply, ours.loads_t.p_set.sum(axis=1), rtol=1e-6)
    assert (ours.lines_t.p0.abs() <= 109 * (1 + 1e-6)).all(axis=None)
    assert "Centrecut: optimal, objective" in capsys.readouterr().out
    assert type(ours.model) is linopy.Model
    assert not list(Path().iterdir())
    ours.export_to_netcdf("solved.nc")


def test_takes_snapshots_extra_rows_and_pypsas_other_arguments() -> None:
    def with_existing_gas() -> Any:
        network = two_towns()
        network.generators.loc["gas", "p_nom"] = 20
        return network

    def reserve(network: Any, snapshots: Any) -> None:
        assert len(snapshots) == 12
        network.model.add_constraints(network.model["Generator-p_nom"].loc["gas"] >= 140, name="reserve")

    snapshots = two_towns().snapshots[:12]
    arguments = {"snapshots": snapshots, "extra_functionality": reserve, "assign_all_duals": True}
    ours, theirs = solved_both_ways(with_existing_gas, **arguments)
    assert ours.generators.p_nom_opt["gas"] == pytest.approx(140)
    assert ours.objective_constant == theirs.objective_constant > 0
    assert ours.model.constraints["reserve"].dual.item() == pytest.approx(53e3, rel=1e-4)


def test_plans_several_periods() -> None:
    def growing() -> Any:
        network = two_towns(12)
        network.set_investment_periods([2030, 2040])
        network.investment_period_weightings["objective"] = [1.0, 0.6]
        network.investment_period_weightings["years"] = 1
        network.loads_t.p_set.loc[2040, "village"] = 1.5 * network.loads_t.p_set.loc[2040, "village"].to_numpy()
        network.global_constraints["constant"] *= 2
        return network

    # Left to choose, Centrecut would not split so small a model.
    solved_both_ways(growing, method="benders", multi_investment_periods=True)


@pytest.mark.skipif(not hasattr(pypsa.Network, "set_scenarios"), reason="Stochastic networks came with PyPSA 1.0")
def test_plans_for_scenarios() -> None:
    def stochastic() -> Any:
        network = two_towns(12)
        network.set_scenarios({"calm": 0.3, "windy": 0.7})
        network.generators_t.p_max_pu.loc[:, ("calm", "wind")] *= 0.8
        # With the same peak in both, the gas plant's rent could be split between them in any way.
        network.loads_t.p_set.loc[:, ("calm", "city")] *= 1.03
        return network

    solved_both_ways(stochastic, method="barrier")


def test_says_infeasible_and_takes_a_script_written_for_another_solver(capsys: pytest.CaptureFixture[str]) -> None:
    network = two_towns()
    network.generators["p_nom_max"] = 10.0
    options = {"threads": 1, "run_crossover": "off"}
    with pytest.warns(UserWarning, match="Centrecut ignores run_crossover\\. "):
        ending = centrecut.optimize(network, solver_name="gurobi", solver_options=options, log_to_console=False)
    assert ending == ("warning", "infeasible")
    assert network.generators_t.p.empty
    assert "Centrecut" not in capsys.readouterr().out
