"""The system that all references start from, and the parts that several add."""

from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd
import pypsa

REGIONS = ["North", "South", "East"]
GAS_COST = 3 + 31 / 0.5


@dataclass
class System:
    """Components are named "technology region", and links as in case.yaml."""

    network: pypsa.Network
    series: pd.DataFrame
    rules: list[Callable[[], object]] = field(default_factory=list)
    """Constraints that PyPSA has no component for. Each adds itself to the network's model."""
    sunk: float = 0
    """What PyPSA charges for capacity that exists."""
    linearized: bool = False

    def add(self, kind: str, name: str, **attributes: object) -> None:
        self.network.add(kind, name, **attributes)

    def plant(self, name: str, annuity: float, **attributes: object) -> None:
        attributes = {"bus": name.split()[1], **attributes}
        self.add("Generator", name, p_nom_extendable=True, capital_cost=annuity, **attributes)

    def load(self, bus: str, load: pd.Series) -> None:
        self.add("Load", bus, bus=bus, p_set=load)
        self.add("Generator", f"shed {bus}", bus=bus, p_nom=1, p_max_pu=load, marginal_cost=3000)

    def battery(self) -> None:
        self.add(
            "StorageUnit",
            "battery South",
            bus="South",
            p_nom_extendable=True,
            capital_cost=24000,
            max_hours=4,
            efficiency_store=0.92,
            efficiency_dispatch=0.9,
            standing_loss=0.005,
            cyclic_state_of_charge=True,
        )

    def reservoir(self, scale: float = 1, pumps: float = 0) -> None:
        self.add(
            "StorageUnit",
            "reservoir North",
            bus="North",
            p_nom=160,
            max_hours=900 / 160,
            p_min_pu=-pumps,
            efficiency_store=0.85,
            efficiency_dispatch=0.9,
            inflow=scale * self.series["inflow"],
            cyclic_state_of_charge=True,
        )


def base_system(series: pd.DataFrame, step_hours: int = 1) -> System:
    network = pypsa.Network()
    network.set_snapshots(series.index)
    network.snapshot_weightings[["objective", "generators"]] = 8760 / len(series)
    network.snapshot_weightings["stores"] = float(step_hours)
    system = System(network, series)
    for region in REGIONS:
        system.add("Bus", region)
        system.load(region, series[f"load {region}"])
    system.add("Carrier", "renewable")
    system.plant("gas South", 61000, marginal_cost=GAS_COST)
    system.plant("peaker East", 33000, marginal_cost=170)
    for region in ["North", "East"]:
        system.plant(f"wind {region}", 185000, carrier="renewable", p_max_pu=series[f"wind {region}"])
    system.plant("solar South", 83000, carrier="renewable", p_max_pu=series["sun"])
    system.add("Link", "North-South", bus0="North", bus1="South", p_nom=420, p_min_pu=-1)
    system.add("Link", "South-East", bus0="South", bus1="East", p_nom=230, p_min_pu=-1)
    return system
