"""Solves each system with PyPSA, and writes series.csv and references.json beside this file.

pip install pypsa highspy && python test/energy/pypsa/make_references.py
"""

import json
import logging
from pathlib import Path

import pandas as pd
import pypsa
from network import REGIONS, System, base_system
from series import make_series
from systems import REPEATED_DAYS, SYSTEMS

HERE = Path(__file__).parent


def hours_of(name: str, series: pd.DataFrame) -> tuple[pd.DataFrame, list[int]]:
    """The snapshots of a system, and for each the step of Centrecut's case that it is."""
    if name == "repeated_days":
        rows = [24 * day + hour for day in REPEATED_DAYS for hour in range(24)]
        return series.iloc[rows].reset_index(drop=True), rows
    if name == "steps":
        series = series.groupby(series.index // 3).mean()
    return series, list(range(len(series)))


def solved(name: str, series: pd.DataFrame, options: dict[str, str]) -> System:
    system = base_system(series, step_hours=3 if name == "steps" else 1)
    SYSTEMS[name](system)

    def add_rules(*_: object) -> None:
        for rule in system.rules:
            rule()

    _, condition = system.network.optimize(
        extra_functionality=add_rules,
        linearized_unit_commitment=system.linearized,
        include_objective_constant=False,
        solver_options={"output_flag": False, "threads": 1, **options},
    )
    if condition != "optimal":
        raise RuntimeError(f"{name} is {condition}")
    return system


def builds_of(network: pypsa.Network) -> dict[str, float]:
    sized = [(network.generators, "p"), (network.storage_units, "p"), (network.links, "p")]
    return {
        str(name): round(row[f"{side}_nom_opt"] - row[f"{side}_nom_min"], 5) + 0.0
        for table, side in [*sized, (network.lines, "s"), (network.stores, "e")]
        for name, row in table[table[f"{side}_nom_extendable"]].iterrows()
    }


def reference(name: str, series: pd.DataFrame) -> dict[str, object]:
    """A price is null where it is one of many: there, a vertex and the middle of the optimal duals differ."""
    snapshots, steps = hours_of(name, series)
    vertex = solved(name, snapshots, {"solver": "simplex"})
    middle = solved(name, snapshots, {"solver": "ipm", "run_crossover": "off", "presolve": "off"})
    prices, others = (system.network.buses_t.marginal_price.groupby(steps).mean() for system in (vertex, middle))
    return {
        "cost": round(vertex.network.objective - vertex.sunk, 2),
        "builds": builds_of(vertex.network),
        "prices": {
            bus: [
                round(a, 4) + 0.0 if abs(a - b) < 0.01 else None for a, b in zip(prices[bus], others[bus], strict=True)
            ]
            for bus in [*REGIONS, "South heat"]
            if bus in prices
        },
    }


def main() -> None:
    logging.disable(logging.WARNING)
    series = make_series()
    series.to_csv(HERE / "series.csv")
    lines = [f"    {json.dumps(name)}: {json.dumps(reference(name, series))}" for name in SYSTEMS]
    text = f'{{\n  "pypsa": "{pypsa.__version__}",\n  "systems": {{\n' + ",\n".join(lines) + "\n  }\n}\n"
    (HERE / "references.json").write_text(text)


if __name__ == "__main__":
    main()
