import { z } from 'zod';
import type { CapacityLimit, EnergyLimit } from '../../case/case.ts';
import type { EnergyShare, ReserveMargin } from '../../case/targets.ts';
import { flag, name, names, optional, required, type ShapeOf, value, valuesByName } from './kinds.ts';

const scope = {
  name: required(name, 'Unique for its region.'),
  region: optional(name, 'Default: all regions together.'),
  regions: optional(names, 'In place of `region`: several, together.'),
};

const limit = {
  ...scope,
  technologies: required(names, 'The generators, converters and stores that count, by name or by `group`.'),
};

const carrier = optional(name, 'Default: the first carrier.');
const onAverage = optional(
  flag,
  "It holds for the mean of a node's short-term scenarios, not for each. Default false.",
);

export const capacityLimit = z.strictObject({
  ...limit,
  maxBuild: optional(value, 'The most MW that one node may decide to build.'),
  maxCapacity: optional(
    value,
    'The most MW in service. Existing capacity may exceed it, but then nothing can be added.',
  ),
  minCapacity: optional(value, 'The least MW in service.'),
} satisfies ShapeOf<CapacityLimit>);

export const energyLimit = z.strictObject({
  ...limit,
  max: required(value, 'MWh a year.'),
  onAverage,
} satisfies ShapeOf<EnergyLimit>);

export const energyShare = z.strictObject({
  ...limit,
  carrier,
  min: optional(value, 'The least share that they supply in a year: 0.8 or 80%.'),
  max: optional(value, 'The greatest share.'),
  of: optional(
    z.enum(['demand', 'generation']),
    'What it is a share of: the `demands` for the carrier, or all that plants and reservoirs make of it. Default `demand`.',
  ),
  onAverage,
  shortfallCost: optional(value, 'Money per MWh by which it is missed. Default: ten times the highest shed cost.'),
} satisfies ShapeOf<EnergyShare>);

export const reserveMargin = z.strictObject({
  ...scope,
  carrier,
  margin: required(value, 'Firm capacity must exceed the peak by this share: 0.15 or 15%.'),
  derating: required(
    valuesByName,
    'By technology, group or link: the share of its capacity that counts as firm. What is not named counts nothing.',
  ),
  peak: optional(value, 'MW. Default: the highest hour of the demands there, over the whole series.'),
} satisfies ShapeOf<ReserveMargin>);
