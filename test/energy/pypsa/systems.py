"""Each function makes of the base system what its variant in case.yaml does."""

from collections.abc import Callable

import linopy
import pandas as pd
from network import GAS_COST, REGIONS, System

REPEATED_DAYS = [0, 0, 0, 1, 0, 1, 1]
SYSTEMS: dict[str, Callable[[System], None]] = {}


def variant(change: Callable[[System], None]) -> Callable[[System], None]:
    SYSTEMS[change.__name__] = change
    return change


def yearly_output(s: System, names: list[str]) -> linopy.LinearExpression:
    return s.network.model["Generator-p"].sel(name=names).sum() * (8760 / len(s.series))


def size(s: System, name: str, kind: str = "Generator") -> linopy.LinearExpression:
    return s.network.model[f"{kind}-p_nom"].sel(name=[name]).sum()


def require(s: System, name: str, constraint: Callable[[], linopy.Constraint]) -> None:
    s.rules.append(lambda: s.network.model.add_constraints(constraint(), name=name))


@variant
def annuities(_: System) -> None:
    pass


@variant
def cost_of_capital(s: System) -> None:
    terms = ["capital_cost", "overnight_cost", "lifetime", "discount_rate"]
    s.network.generators.loc["gas South", terms] = [0, 620_000, 30, 0.09]
    s.network.generators.loc[["wind North", "wind East"], terms] = [0, 2_400_000, 25, 0.045]


@variant
def reservoir(s: System) -> None:
    s.reservoir()


@variant
def pumped_reservoir(s: System) -> None:
    s.reservoir(scale=0.3, pumps=0.5)


@variant
def must_run(s: System) -> None:
    s.plant("nuclear South", 350_000, marginal_cost=11, p_max_pu=0.9, p_min_pu=0.7)
    s.add("Generator", "chp South", bus="South", p_nom=120, marginal_cost=90, p_min_pu=0.8 * s.series["heat"])


@variant
def priced_demand(s: System) -> None:
    for region, share, price in [("South", 0.1, 140), ("East", 0.2, 1.5 * s.series["import price"])]:
        load = s.series[f"load {region}"]
        s.add("Generator", f"curtail {region}", bus=region, p_nom=share, p_max_pu=load, marginal_cost=price)


@variant
def shifted_demand(s: System) -> None:
    """A store holds what was served ahead, and falls below 0 by what is owed."""
    for region, share, hours, cost, rise, early in [("South", 0.15, 3, 4, 130, 1), ("East", 0.2, 5, 2, 1e4, 0)]:
        movable = share * s.series[f"load {region}"]
        past, ahead = (
            pd.Series([sum(movable[(hour + k) % len(movable)] for k in reach) for hour in movable.index])
            for reach in (range(1 - hours, 1), range(1, hours + 1))
        )
        bus = f"shifted {region}"
        s.add("Bus", bus)
        s.add("Store", bus, bus=bus, e_nom=1, e_min_pu=-past, e_max_pu=early * ahead, e_cyclic=True)
        s.add("Link", f"away {region}", bus0=bus, bus1=region, p_nom=1, p_max_pu=movable, marginal_cost=cost)
        s.add("Link", f"back {region}", bus0=region, bus1=bus, p_nom=rise)


@variant
def hourly_prices(s: System) -> None:
    s.network.generators_t.marginal_cost["gas South"] = 3 + s.series["gas price"] / 0.5
    s.add("Generator", "imports East", bus="East", p_nom=150, marginal_cost=s.series["import price"])


@variant
def heat_pumps(s: System) -> None:
    cop = s.series["cop"]
    s.add("Bus", "South heat")
    s.load("South heat", 400 * s.series["heat"])
    s.plant("boiler South", 9000, bus="South heat", marginal_cost=31 / 0.9)
    pump = {"bus0": "South", "bus1": "South heat", "p_nom_extendable": True}
    s.add("Link", "air South", **pump, efficiency=cop, capital_cost=150_000, p_nom_max=30, marginal_cost=cop)
    s.add("Link", "ground South", **pump, efficiency=1.2 * cop, p_max_pu=1 / (1.2 * cop), capital_cost=90_000)


@variant
def share_of_demand(s: System) -> None:
    demand = 8760 * sum(s.series[f"load {region}"].mean() for region in REGIONS)
    limit = {"type": "operational_limit", "carrier_attribute": "renewable", "sense": ">="}
    s.add("GlobalConstraint", "green", **limit, constant=0.8 * demand)


@variant
def share_of_generation(s: System) -> None:
    s.reservoir()
    fossil, others = ["gas South", "peaker East"], ["wind East", "solar South"]
    require(s, "fossil", lambda: yearly_output(s, fossil) - 0.3 * yearly_output(s, fossil + others) <= 0)


@variant
def reserve_margin(s: System) -> None:
    s.battery()
    needed = 1.25 * (s.series["load South"] + s.series["load East"]).max() - 0.4 * 420
    shares = {"gas South": 0.95, "peaker East": 0.9, "wind East": 0.1, "solar South": 0.02}

    def firm() -> linopy.Constraint:
        total = 0.5 * size(s, "battery South", "StorageUnit")
        for name, share in shares.items():
            total += share * size(s, name)
        return total >= needed

    require(s, "firm", firm)


@variant
def group_limits(s: System) -> None:
    s.battery()
    require(s, "land", lambda: size(s, "wind East") + size(s, "solar South") <= 500)
    require(s, "flexible", lambda: size(s, "battery South", "StorageUnit") + size(s, "peaker East") >= 600)
    require(s, "windy", lambda: yearly_output(s, ["wind North", "wind East"]) <= 2_500_000)


@variant
def one_way_wider(s: System) -> None:
    links = s.network.links
    links.loc["South-East", ["p_max_pu", "p_min_pu"]] = [0.9, -0.3]
    s.network.remove("Link", "North-South")
    ends = {"bus0": "North", "bus1": "South"}
    s.add("Link", "standing", **ends, p_nom=300, p_min_pu=-60 / 300)
    s.add("Link", "North-South", **ends, p_nom_extendable=True, capital_cost=30_000, p_min_pu=-1)


@variant
def kirchhoff(s: System) -> None:
    s.network.remove("Link", ["North-South", "South-East"])
    for name, reactance, limit in [("South-East", 0.25, 230), ("East-North", 0.15, 90), ("South-North", 0.4, 110)]:
        s.add("Line", name, bus0=name.split("-")[0], bus1=name.split("-")[1], x=reactance, s_nom=limit)
    growing = {"s_nom_extendable": True, "s_nom_min": 420, "capital_cost": 21_000}
    s.add("Line", "North-South", bus0="North", bus1="South", x=0.1, s_max_pu=0.7, **growing)
    s.sunk = 420 * 21_000


@variant
def commitment(s: System) -> None:
    """PyPSA starts with all of the fleet online, where Centrecut goes round. Here it is online at both ends."""
    s.linearized = True
    s.network.generators.loc[["wind North", "wind East"], "capital_cost"] = 120_000
    s.network.generators.loc["solar South", "capital_cost"] = 35_000
    # PyPSA prices the start of the whole unit, and does not weight it by the snapshot.
    start = 37 * 700 * 8760 / len(s.series)
    times = {"min_up_time": 4, "min_down_time": 9, "up_time_before": 24}
    fleet = {"committable": True, "p_min_pu": 0.6, "start_up_cost": start, **times}
    s.add("Generator", "coal South", bus="South", p_nom=700, marginal_cost=41, **fleet)


@variant
def units(s: System) -> None:
    costs = [(150, 3 + 31 / 0.58), (150, 3 + 31 / 0.58), (120, 6 + 31 / 0.36), (80, GAS_COST)]
    for index, (capacity, cost) in enumerate(costs):
        s.add("Generator", f"unit {index}", bus="South", p_nom=capacity, marginal_cost=cost)
    s.add("Generator", "unit North", bus="North", p_nom=70, marginal_cost=GAS_COST)


@variant
def steps(s: System) -> None:
    s.battery()
    s.reservoir()
    s.network.generators.loc["gas South", ["ramp_limit_up", "ramp_limit_down"]] = [3 * 0.07, 3 * 0.09]


@variant
def linked_seasons(s: System) -> None:
    """PyPSA runs the hours as one."""
    s.battery()
    s.reservoir()


@variant
def repeated_days(s: System) -> None:
    """PyPSA runs all seven days, and the store must do the same on days that are the same."""
    s.add("Store", "cavern North", bus="North", e_nom_extendable=True, capital_cost=700, e_cyclic=True)

    def alike() -> None:
        power = s.network.model["Store-p"]
        for day, kind in enumerate(REPEATED_DAYS):
            back = 24 * (day - REPEATED_DAYS.index(kind))
            if back > 0:
                difference = (power - power.roll(snapshot=back)).isel(snapshot=slice(24 * day, 24 * day + 24))
                s.network.model.add_constraints(difference == 0, name=f"day {day}")

    s.rules.append(alike)
