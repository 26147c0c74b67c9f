import type { CostPart } from '@centrecut/energy';
import { BLUE, GREEN, GREY, ORANGE, RED } from '../palette.ts';

export const PARTS: Record<CostPart, [name: string, colour: string]> = {
  investment: ['Investment', BLUE],
  retrofit: ['Retrofit', GREEN],
  abandonment: ['Abandonment', '#6b4f45'],
  upkeep: ['Upkeep', '#74b0e6'],
  fuel: ['Fuel', ORANGE],
  variable: ['Variable operation', '#f0c674'],
  co2: ['CO₂ price', '#4d4d55'],
  'co2-storage': ['CO₂ storage', '#a9825a'],
  'co2-excess': ['CO₂ over the cap', '#c2558b'],
  shedding: ['Unserved demand', RED],
  start: ['Starts', '#d98f5c'],
  curtailment: ['Demand given up', '#e08a8a'],
  shifting: ['Demand shifted', '#7fc4b8'],
  shortfall: ['Targets and levels missed', '#8f2d56'],
  risk: ['Risk aversion', '#8a5fb5'],
  revenue: ['Oil and gas revenue', '#6f9a2e'],
  salvage: ['Value left at the horizon', GREY],
};
