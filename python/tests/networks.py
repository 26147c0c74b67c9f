"""Tiny networks. Their numbers are irregular, so that the optimum and the prices are unique."""

from typing import Any

import numpy as np
import pandas as pd
import pypsa


def two_towns(hours: int = 24) -> Any:
    """Wind, gas and a battery to build, with a line between two towns and a cap on CO2."""
    random = np.random.default_rng(7)
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2030-01-01", periods=hours, freq="h"))
    network.snapshot_weightings.loc[:, ["objective", "generators"]] = 8760 / hours

    def series(low: float, high: float) -> Any:
        return random.uniform(low, high, hours)

    network.add("Carrier", ["AC", "wind", "battery"])
    network.add("Carrier", "gas", co2_emissions=0.2)
    network.add("Bus", ["north", "south"], carrier="AC")
    network.add("Line", "link", bus0="north", bus1="south", x=0.1, r=1e-4, s_nom=109, carrier="AC")
    network.add("Load", "village", bus="north", p_set=series(10, 30))
    network.add("Load", "city", bus="south", p_set=series(60, 120))
    built = {"p_nom_extendable": True}
    network.add("Generator", "wind", bus="north", carrier="wind", capital_cost=271e3, p_max_pu=series(0, 1), **built)
    gas = {"carrier": "gas", "efficiency": 0.5, "marginal_cost": series(40, 50)}
    network.add("Generator", "gas", bus="south", capital_cost=53e3, **gas, **built)
    battery = {"max_hours": 4, "efficiency_store": 0.93, "standing_loss": 0.004, "cyclic_state_of_charge": True}
    network.add("StorageUnit", "battery", bus="north", carrier="battery", capital_cost=31e3, **battery, **built)
    network.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", constant=25e3)
    network.global_constraints["sense"] = "<="
    return network
