import type { Stabilisation } from '@centrecut/program';
import type { Settings } from '../settings.ts';
import { HighsCentre } from './highs-centre.ts';
import { NewtonCentre } from './newton-centre.ts';
import type { StabilisedMaster, Stabiliser } from './stabiliser.ts';

type Choice = Pick<Settings, 'stabilisation' | 'centre'>;

const STABILISERS: Record<Stabilisation, (master: StabilisedMaster, settings: Choice) => Stabiliser | undefined> = {
  centre: (master, { centre }) => (centre === 'highs' ? new HighsCentre(master) : new NewtonCentre(master)),
  none: () => undefined,
};

export function stabiliserFor(settings: Choice, master: StabilisedMaster): Stabiliser | undefined {
  return STABILISERS[settings.stabilisation](master, settings);
}
