import json
from pathlib import Path
from typing import Any

import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import centrecut
from centrecut import _versions


def bakery(integer: bool = False) -> Any:
    """Most profit: 2 loaves and 6 cakes, for 36. An hour of the oven is worth 1.5, and a sack of flour 1."""
    model = linopy.Model()
    loaves = model.add_variables(0, name="loaves", integer=integer)
    cakes = model.add_variables(0, name="cakes")
    model.add_constraints(loaves <= 4, name="tins")
    model.add_constraints(2 * cakes <= 12, name="oven")
    model.add_constraints(3 * loaves + 2 * cakes <= 18, name="flour")
    model.add_objective(3 * loaves + 5 * cakes, sense="max")
    return model


def test_maximises_with_the_duals_worked_out_on_paper() -> None:
    model = bakery()
    assert centrecut.solve(model, gap="0.0001%", threads=1, time_limit=600, out="kept") == ("ok", "optimal")
    assert (model.status, model.termination_condition, model.objective.value) == ("ok", "optimal", pytest.approx(36))
    assert [model.solution[name].item() for name in ("loaves", "cakes")] == pytest.approx([2, 6])
    assert [model.dual[name].item() for name in ("tins", "oven", "flour")] == pytest.approx([0, 1.5, 1])
    assert json.loads(Path("kept/result.json").read_text())["bound"] == pytest.approx(36)


def test_agrees_with_linopy_where_labels_have_gaps() -> None:
    def masked() -> Any:
        model = linopy.Model()
        hours = pd.RangeIndex(6, name="hour")
        data = xr.DataArray([3.0, 1, 4, 1.5, 9, 2.6], [hours])
        cheap = model.add_variables(0, 2, coords=[hours], name="cheap", mask=data != 4)
        dear = model.add_variables(0, coords=[hours], name="dear")
        model.add_constraints(cheap.sum() + 0 * dear.sum() <= 100, name="fuel")
        model.add_constraints(dear <= data.where(data == 3, np.inf), name="limit")
        model.add_constraints(dear + cheap.to_linexpr().fillna(0) >= data, name="demand", mask=data != 9)
        model.add_objective((cheap * data).sum() + 11 * dear.sum())
        return model

    ours, theirs = masked(), masked()
    assert centrecut.solve(ours) == theirs.solve("highs")
    xr.testing.assert_allclose(ours.solution, theirs.solution)
    xr.testing.assert_allclose(ours.dual, theirs.dual)
    assert np.isnan(ours.solution["cheap"][2])


@pytest.mark.parametrize(("relax", "profit"), [(False, 34.75), (True, 35.5)])
def test_keeps_integers_unless_relaxed(relax: bool, profit: float) -> None:
    model = bakery(integer=True)
    model.constraints["flour"].rhs = 17.5
    centrecut.solve(model, gap=0, relax=relax)
    assert model.objective.value == pytest.approx(profit)


def test_forgets_the_last_solution_when_there_is_none() -> None:
    model = bakery()
    model.solve("highs")
    model.remove_constraints(["oven", "flour"])
    assert centrecut.solve(model) == ("warning", "unbounded")
    assert "solution" not in model.variables["cakes"].data


def test_refuses_a_quadratic_model_and_a_wrong_option() -> None:
    model = bakery()
    with pytest.raises(centrecut.InputError, match="--gap"):
        centrecut.solve(model, gap=-1)
    model.add_objective(model["cakes"] * model["cakes"], overwrite=True)
    with pytest.raises(centrecut.InputError, match="Quadratic terms are not supported"):
        centrecut.solve(model)
    with pytest.raises(centrecut.InputError, match="no objective"):
        centrecut.solve(linopy.Model())


def test_refuses_an_old_version_and_warns_of_a_new_one(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_versions, "version", lambda _: "0.3.9")
    with pytest.raises(centrecut.VersionError, match=r"but this is 0\.3\.9"):
        centrecut.solve(bakery())
    monkeypatch.setattr(_versions, "version", lambda _: "3.0.0rc1")
    with pytest.warns(UserWarning, match=r"not tested with 3\.0\.0rc1"):
        _versions.check_version("linopy")
