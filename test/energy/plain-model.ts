// The equations of docs/model.md as one plain program: no budgets, derived bounds, or rows and assets left out.
import { valueAt } from '@centrecut/energy';
import { ProgramBuilder } from '@centrecut/program';

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const times = (terms, factor) => terms.map(([variable, coefficient]) => [variable, coefficient * factor]);

export function sitesOf(planning, technologies = []) {
  return technologies.flatMap((technology) =>
    (technology.sites ?? planning.regions.map(({ name }) => ({ region: name }))).map((site) => ({
      ...technology,
      ...site,
    })),
  );
}

export function nodesOf({ case: planning, tree, shortTerm }) {
  const { periods, horizon = 2 * periods.at(-1) - periods.at(-2), discountRate } = planning;
  const discount = (year) => (1 + discountRate) ** (periods[0] - year);
  const nodes = [];
  for (const { name, parent, period, probability, values } of tree.nodes) {
    const [year, end] = [periods[period], periods[period + 1] ?? horizon];
    const parameters = new Map(tree.parameters.map((parameter, k) => [parameter, values[k]]));
    const yearly =
      probability *
      sum(
        Array.from({ length: end - year }, (_, k) => year + k),
        discount,
      );
    const node = {
      name,
      year,
      end,
      horizon,
      scenarios: shortTerm[period],
      yearly,
      once: probability * discount(year),
      last: probability * discount(horizon),
    };
    nodes.push(
      Object.assign(node, {
        path: [...(nodes[parent]?.path ?? []), node],
        at: (value, fallback) => valueAt(value, { year, parameters }, fallback),
      }),
    );
  }
  return nodes;
}

export function columnOf(planning, series, region) {
  return planning.series.find(({ name }) => name === series)?.columns.find(({ name }) => name === region).values;
}

/** A demand's MW in a row of the series. */
export function demandAt(planning, demand, node, row) {
  const values = columnOf(planning, demand.profile, demand.region);
  const shape = (at) => values?.[at] ?? 1;
  if (demand.annual === undefined) return node.at(demand.load) * shape(row);
  const counted = ({ peak }) => !peak || planning.demandScaling === 'scenarios';
  const ofSeason = ({ start, hours, weight }) =>
    weight *
    sum(
      Array.from({ length: hours }, (_, h) => start + h),
      shape,
    );
  const yearly =
    planning.demandScaling === 'series'
      ? 8760 * (values ? sum([...values], (value) => value) / values.length : 1)
      : sum(node.scenarios, ({ probability, seasons }) => probability * sum(seasons.filter(counted), ofSeason));
  return (node.at(demand.annual) * shape(row)) / yearly;
}

class PlainModel {
  builder = new ProgramBuilder('plain', 1e6);
  count = 0;
  one = this.variable({ lower: 1, upper: 1 });

  constructor(resolved) {
    this.planning = resolved.case;
    this.nodes = nodesOf(resolved);
    this.operating = this.nodes.filter(({ scenarios }) => scenarios.length > 0);
  }

  /** Every quantity is a list of terms, and a constant a multiple of `one`. */
  variable(options) {
    return [[this.builder.variable(`v${this.count++}`, options), 1]];
  }

  pay(terms, price) {
    for (const [variable, coefficient] of terms) this.builder.addCost(variable, (coefficient * price) / 1e6);
  }

  atMost(left, right, lower = -Infinity) {
    this.builder.constraint(`r${this.count++}`, [...left, ...times(right, -1)], lower, 0);
  }

  limit(terms, most) {
    if (most < Infinity) this.atMost(terms, times(this.one, most));
  }

  start(node, leadTime = this.planning.leadTime) {
    return this.planning.periods.find((year) => year >= node.year + leadTime);
  }

  change(terms) {
    const offered = this.nodes.filter((node) => this.start(node, terms.leadTime) && node.year >= (terms.earliest ?? 0));
    const taken = new Map(offered.map((node) => [node, this.variable({ upper: 1, integer: true })]));
    for (const [node, decision] of taken) this.pay(decision, node.once * node.at(terms.cost));
    return (node) =>
      node.path.flatMap((past) =>
        taken.has(past) && this.start(past, terms.leadTime) <= node.year ? taken.get(past) : [],
      );
  }

  unless(terms) {
    return [...this.one, ...times(terms, -1)];
  }

  salvage(node, start, lifetime) {
    const { salvage, discountRate: rate } = this.planning;
    const left = start + lifetime - node.horizon;
    if (salvage === 'none' || !(left > 0) || lifetime === Infinity) return 0;
    return salvage === 'linear' || rate === 0
      ? left / lifetime
      : (1 - (1 + rate) ** -left) / (1 - (1 + rate) ** -lifetime);
  }

  sized(terms) {
    const { lifetime = Infinity, leadTime, unitSize, retires = Infinity } = terms;
    const builds = new Map();
    for (const node of this.nodes) {
      const start = this.start(node, leadTime);
      if (!start || (terms.capitalCost ?? terms.capitalCostPerKm) === undefined) continue;
      const weight = node.once - node.last * this.salvage(node, start, lifetime);
      const build = times(this.variable({ integer: Boolean(unitSize) }), unitSize ?? 1);
      builds.set(node, build);
      this.limit(build, node.at(terms.maxBuild, Infinity));
      this.pay(build, weight * (node.at(terms.capitalCost) + (terms.length ?? 0) * node.at(terms.capitalCostPerKm)));
      if (terms.fixedCost === undefined) continue;
      const project = this.variable({ upper: 1, integer: true });
      this.atMost(build, times(project, 1000));
      this.pay(project, weight * node.at(terms.fixedCost));
    }
    const serves = (past, node) =>
      this.start(past, leadTime) <= node.year && node.end <= this.start(past, leadTime) + lifetime;
    const existing = (node) => (node.year < retires ? node.at(terms.existing) : 0);
    const added = (node) => node.path.flatMap((past) => (serves(past, node) && builds.get(past)) || []);
    const capacity = (node) => [...times(this.one, existing(node)), ...added(node)];
    for (const node of this.operating) {
      this.limit(capacity(node), Math.max(existing(node), node.at(terms.maxCapacity, Infinity)));
      this.pay(capacity(node), node.yearly * node.at(terms.upkeep));
      if (terms.hub) this.atMost(added(node), times(this.field.hub(node), 1000));
    }
    return { ...terms, builds, existing, capacity };
  }

  planField(field) {
    const [abandoned, hub] = [this.change(field.abandonment), this.change(field.retrofit)];
    const producing = (node) => this.unless([...abandoned(node), ...hub(node)]);
    for (const node of this.operating) {
      const sales = sum(this.planning.fuels, ({ name, price }) => node.at(price) * node.at(field.production[name]));
      this.atMost([], producing(node), node.year >= field.closeBy ? 0 : -Infinity);
      this.pay(
        producing(node),
        node.yearly * (node.at(field.upkeep) + node.at(field.emissions) * node.at(this.planning.co2.price) - sales),
      );
      this.pay(hub(node), node.yearly * node.at(field.retrofit.upkeep));
    }
    return { ...field, producing, hub };
  }

  planLink(link) {
    const { retrofit } = link;
    if (!retrofit) return [this.sized(link)];
    const done = this.change(retrofit);
    const both = [
      { ...link, capacity: (node) => times(this.unless(done(node)), node.at(link.existing)) },
      { ...link, ...retrofit, capacity: (node) => times(done(node), node.at(retrofit.capacity)) },
    ];
    for (const node of this.operating) {
      this.limit([...done(node), ...(retrofit.afterFields ? this.field.producing(node) : [])], 1);
      for (const { capacity, upkeep } of both) this.pay(capacity(node), node.yearly * node.at(upkeep));
    }
    return both;
  }

  plan() {
    const { planning } = this;
    this.field = this.planField(planning.fields[0]);
    this.plants = sitesOf(planning, [...planning.generators, ...planning.converters]).map((site) => this.sized(site));
    this.stores = sitesOf(planning, planning.storage).map((site) => ({
      ...site,
      energy: this.sized(site.energy),
      power: site.power && this.sized(site.power),
    }));
    this.links = planning.links.flatMap((link) => this.planLink(link));
    for (const limit of planning.capacityLimits ?? []) {
      const members = this.plants.filter((plant) => covers(limit, plant));
      for (const node of this.nodes)
        this.limit(
          members.flatMap(({ builds }) => builds.get(node) ?? []),
          node.at(limit.maxBuild, Infinity),
        );
      for (const node of this.operating) {
        this.limit(
          members.flatMap(({ capacity }) => capacity(node)),
          Math.max(
            node.at(limit.maxCapacity),
            sum(members, ({ existing }) => existing(node)),
          ),
        );
      }
    }
  }

  /** Returns each plant's output, and the tonnes under the cap, in a year of the scenario. */
  operateSeason(node, probability, { start, hours, weight }) {
    const { planning, field } = this;
    const range = Array.from({ length: hours }, (_, h) => h);
    const shape = (series, region, h) => columnOf(planning, series, region)?.[start + h] ?? 1;
    const gains = [];
    const hourly = (most, cost, flows = []) =>
      range.map((h) => {
        const variable = this.variable();
        if (most) this.atMost(variable, most(h));
        this.pay(variable, node.yearly * probability * weight * cost);
        for (const [region, carrier, rate] of flows) gains.push({ region, carrier, h, terms: times(variable, rate) });
        return variable;
      });

    const outputs = this.plants.map((plant) => {
      const { region, co2 = planning.co2 } = plant;
      const efficiency = node.at(plant.efficiency, 1);
      const capacity = times(plant.capacity(node), plant.capacityOf === 'input' ? efficiency : 1);
      const fuel = planning.fuels.find(({ name }) => name === plant.fuel) ?? {};
      const made = node.at(fuel.emissions) / efficiency;
      const captured = made * node.at(plant.captureRate);
      const emitted = (fuel.biogenic ? 0 : made) - captured;
      const cost =
        node.at(plant.variableCost) +
        node.at(fuel.price) / efficiency +
        emitted * node.at(co2.price) +
        captured * node.at(co2.storageCost);
      const flows = [
        [plant.output ?? plant.carrier ?? 'power', 1],
        [plant.input, -1 / efficiency],
        ...Object.entries(plant.otherFlows ?? {}),
      ];
      const q = hourly(
        (h) => times(capacity, node.at(plant.availability, 1) * shape(plant.profile, region, h)),
        cost,
        flows.map((flow) => [region, ...flow]),
      );
      for (const h of range.slice(planning.cyclicRamps ? 0 : 1)) {
        if (plant.rampUp) this.atMost(q[h], [...q.at(h - 1), ...times(capacity, plant.rampUp)]);
        if (plant.rampDown) this.atMost(q.at(h - 1), [...q[h], ...times(capacity, plant.rampDown)]);
      }
      if (plant.inflow)
        this.limit(q.flat(), node.at(plant.inflowScale) * sum(range, (h) => shape(plant.inflow, region, h)));
      return { plant, energy: times(q.flat(), weight), rate: emitted + (co2.capCountsCaptured ? captured : 0) };
    });
    for (const store of this.stores) {
      const energy = store.energy.capacity(node);
      const power = () => store.power?.capacity(node) ?? times(energy, store.powerRatio);
      const charge = hourly(power, 0, [[store.region, 'power', -1]]);
      const discharge = hourly(power, 0, [[store.region, 'power', store.dischargeEfficiency]]);
      const level = hourly(() => energy, 0);
      for (const h of range) {
        const before =
          h === 0 && store.level ? times(energy, store.level) : times(level.at(h - 1), store.retention ?? 1);
        this.atMost([...level[h], ...discharge[h]], [...before, ...times(charge[h], store.chargeEfficiency)], 0);
      }
      if (store.level) this.atMost(level.at(-1), times(energy, store.level), 0);
    }
    for (const {
      from,
      to,
      carrier = 'power',
      efficiency = 1,
      reverseEfficiency = efficiency,
      oneWay,
      capacity,
      variableCost = 0,
    } of this.links) {
      hourly(() => capacity(node), variableCost, [
        [from, carrier, -1],
        [to, carrier, efficiency],
      ]);
      if (!oneWay)
        hourly(() => capacity(node), variableCost, [
          [to, carrier, -1],
          [from, carrier, reverseEfficiency],
        ]);
    }
    hourly(() => times(field.producing(node), field.supplies.gas), 0, [[field.region, 'gas', 1]]);
    for (const { name: region } of planning.regions) {
      for (const { name: carrier, shedCost, spill, unlimitedShedding } of planning.carriers) {
        const demands = planning.demands.filter(
          (demand) => demand.region === region && (demand.carrier ?? 'power') === carrier,
        );
        const draw = region === field.region ? node.at(field.draws[carrier]) : 0;
        const load = (h) => [
          ...times(
            this.one,
            sum(demands, (demand) => demandAt(planning, demand, node, start + h)),
          ),
          ...times(field.producing(node), draw * shape(field.profile, region, h)),
        ];
        hourly(unlimitedShedding ? undefined : load, node.at(demands[0]?.shedCost ?? shedCost), [[region, carrier, 1]]);
        for (const h of range) {
          const local = gains.filter((gain) => gain.region === region && gain.carrier === carrier && gain.h === h);
          this.atMost(
            load(h),
            local.flatMap(({ terms }) => terms),
            spill ? -Infinity : 0,
          );
        }
      }
    }
    return outputs;
  }

  operate(node) {
    const { co2, energyLimits = [], carriers, demands } = this.planning;
    const years = node.scenarios.map(({ probability, seasons }) => ({
      probability,
      outputs: seasons.flatMap((season) => this.operateSeason(node, probability, season)),
    }));
    for (const { probability, outputs } of years) {
      const tonnes = [
        ...outputs.flatMap(({ energy, rate }) => times(energy, rate)),
        ...times(this.field.producing(node), node.at(this.field.emissions)),
      ];
      const negative = outputs.some(({ rate }) => rate < 0);
      const excess = co2.excessCost !== undefined || negative ? this.variable() : [];
      const dearest = Math.max(1000, node.at(carriers[0].shedCost), node.at(demands[0].shedCost));
      this.pay(excess, 8760 * node.yearly * probability * node.at(co2.excessCost, 10 * dearest));
      this.limit([...times(tonnes, 1 / 8760), ...times(excess, -1)], node.at(co2.cap, Infinity) / 8760);
    }
    for (const limit of energyLimits) {
      const used = years.map(({ probability, outputs }) =>
        outputs.flatMap(({ plant, energy }) =>
          covers(limit, plant) ? times(energy, (limit.onAverage ? probability : 1) / 8760) : [],
        ),
      );
      for (const terms of limit.onAverage ? [used.flat()] : used) this.limit(terms, node.at(limit.max) / 8760);
    }
  }
}

function covers({ technologies, region }, plant) {
  return technologies.includes(plant.name) && (region ?? plant.region) === plant.region;
}

/** For the cases of `randomCase`. */
export function plainProgram(resolved) {
  const model = new PlainModel(resolved);
  model.plan();
  for (const node of model.operating) model.operate(node);
  return model.builder.finish();
}
