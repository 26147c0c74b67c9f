import { join } from 'node:path';
import { ROOT } from '../../test/support/centrecut.ts';
import type { Bench, Instance } from '../instances.ts';
import { bracketOf, checkAgreement, median, printTarget, solved, spread, type Run } from '../measure.ts';
import { contestOn, lead, type Contest, type PeerRun } from '../peers/contest.ts';
import { quickestExact, quickestPdlp } from '../peers/lp-peers.ts';

/** Peers are stopped at this many times the time that the target allows them. */
const PATIENCE = 1.05;

export async function solveForContest(bench: Bench, instance: Instance): Promise<[Run, Contest]> {
  const ours = await bench.solve(instance, '--relax');
  checkAgreement([ours], ...instance.known);
  if (!solved(ours)) throw new Error(`${ours.label} was not solved.`);
  return [ours, await contestOn([...instance.args, '--relax'], bracketOf(ours), bench.folder)];
}

/** Races one kind of peer on each instance, and holds the median lead against the target. */
function against(what: string, quickest: (contest: Contest, limit: number) => Promise<PeerRun>) {
  return (target: number, instancesOf: (bench: Bench) => Instance[]) =>
    async (bench: Bench): Promise<void> => {
      const races: { ours: number; peer: PeerRun }[] = [];
      for (const instance of instancesOf(bench)) {
        const [{ seconds }, contest] = await solveForContest(bench, instance);
        races.push({ ours: seconds, peer: await quickest(contest, PATIENCE * target * seconds) });
      }
      console.log(`  Centrecut's seconds: ${spread(races.map(({ ours }) => ours))}`);
      const leads = races.map(({ ours, peer }) => (peer.ending === 'failed' ? 0 : peer.seconds / ours));
      const each = races.map(({ ours, peer }) => lead(peer, ours)).join('; ');
      printTarget(`${target}× sooner than ${what}`, each, median(leads) >= target);
    };
}

export const againstPdlp = against('PDLP at 1e-4', quickestPdlp);
export const againstExact = against("HiGHS's simplex, IPX and HiPO", quickestExact);

export function eightCountries(variant: string): Instance {
  const args = [join(ROOT, 'bench/eight-countries'), '--variant', variant];
  return { name: `eight countries, ${variant}`, args, known: [] };
}

export async function weatherYears(bench: Bench): Promise<void> {
  const [one, ten] = [await bench.solve(eightCountries('one-year')), await bench.solve(eightCountries('ten-years'))];
  const ratio = ten.seconds / one.seconds;
  printTarget('at most 12× the time', `${ratio.toFixed(1)}×`, solved(one) && solved(ten) && ratio <= 12);
}
