"""Writes the LP of a PyPSA network with six countries on a ring, and seeded weather. Every number is illustrative.

usage: pypsa_network.py HOURS FILE
"""

import sys

import numpy as np
import pypsa
from numpy.typing import NDArray

COUNTRIES = 6
YEAR = 8760


def drifting(random: np.random.Generator, hours: int, memory: float) -> NDArray[np.float64]:
    """Standard normal values, each of which keeps this share of the one before."""
    values = random.normal(size=hours)
    for hour in range(1, hours):
        values[hour] = memory * values[hour - 1] + np.sqrt(1 - memory**2) * values[hour]
    return values


def network_of(hours: int) -> pypsa.Network:
    random = np.random.default_rng(1)
    network = pypsa.Network(snapshots=range(hours))
    network.snapshot_weightings = network.snapshot_weightings.assign(objective=YEAR / hours, generators=YEAR / hours)
    network.add("Carrier", "gas", co2_emissions=0.2)
    day = np.sin(2 * np.pi * (np.arange(hours) % 24 - 6) / 24)
    winter = np.cos(2 * np.pi * np.arange(hours) / hours)
    weather = drifting(random, hours, 0.97)
    built = {"p_nom_extendable": True}
    for k in range(COUNTRIES):
        bus, hydrogen = f"country {k}", f"hydrogen {k}"
        network.add("Bus", [bus, hydrogen])
        network.add("Load", bus, bus=bus, p_set=random.uniform(1e4, 6e4) * (1 + 0.15 * day + 0.15 * winter))
        wind = np.clip(0.3 + 0.1 * winter + 0.15 * (weather + drifting(random, hours, 0.95)), 0, 1)
        sun = np.clip(day * (0.5 - 0.25 * winter + 0.1 * drifting(random, hours, 0.9)), 0, 1)
        network.add("Generator", f"wind {k}", bus=bus, p_max_pu=wind, capital_cost=120e3, **built)
        network.add("Generator", f"solar {k}", bus=bus, p_max_pu=sun, capital_cost=45e3, **built)
        gas = {"carrier": "gas", "efficiency": 0.5, "marginal_cost": 70}
        network.add("Generator", f"gas {k}", bus=bus, capital_cost=70e3, **gas, **built)
        battery = {"max_hours": 4, "efficiency_store": 0.9, "cyclic_state_of_charge": True}
        network.add("StorageUnit", f"battery {k}", bus=bus, capital_cost=60e3, **battery, **built)
        network.add("Store", f"cavern {k}", bus=hydrogen, e_nom_extendable=True, e_cyclic=True, capital_cost=150)
        network.add("Link", f"electrolyser {k}", bus0=bus, bus1=hydrogen, efficiency=0.68, capital_cost=60e3, **built)
        network.add("Link", f"turbine {k}", bus0=hydrogen, bus1=bus, efficiency=0.5, capital_cost=35e3, **built)
    for k in range(COUNTRIES):
        ends = {"bus0": f"country {k}", "bus1": f"country {(k + 1) % COUNTRIES}"}
        network.add("Line", f"line {k}", x=0.1, s_nom_extendable=True, capital_cost=30e3, **ends)
    cap = 0.02 * YEAR * network.loads_t.p_set.sum(axis=1).mean()
    network.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=cap)
    return network


if __name__ == "__main__":
    network_of(int(sys.argv[1])).optimize.create_model().to_file(sys.argv[2], progress=False)
