// npm run bench -- [--quick] [NAME...]: the comparisons of docs/benchmarks.md, one at a time.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { availableThreads } from '@centrecut/blocks';
import { clusterSize } from './comparisons/cluster-size.ts';
import { bendersCodes, undecomposed } from './comparisons/corpus.ts';
import { headline } from './comparisons/headline.ts';
import { europeCase, paperScale, simulatedCluster } from './comparisons/large.ts';
import { frameworkFiles, growingNetwork } from './comparisons/lp-files.ts';
import { manyWorkers } from './comparisons/many-workers.ts';
import { centres, paperPreset } from './comparisons/methods.ts';
import { againstExact, againstPdlp, eightCountries, weatherYears } from './comparisons/native.ts';
import { cluster, threads, waiting } from './comparisons/parallel.ts';
import { certificate, greatBritain, oracles, scenarios } from './comparisons/scale.ts';
import { scheduler } from './comparisons/scheduler.ts';
import { Bench, Skipped } from './instances.ts';
import { printHeader } from './measure.ts';

/** `--quick` leaves out those that have no small form. */
const COMPARISONS: Record<string, { about: string; run: (bench: Bench) => Promise<void>; slow?: true }> = {
  headline: { about: 'examples/europe in unseen weather, against native solvers', run: headline },
  native: {
    about: 'against PDLP, on unseen samples of a European run',
    run: againstPdlp(6, (bench) => bench.unseenEurope()),
  },
  'native-exact': {
    about: "against HiGHS's simplex, IPX and HiPO, on one such sample",
    run: againstExact(15, (bench) => bench.unseenEurope().slice(0, 1)),
  },
  'lp-files': { about: "other frameworks' LP files, against native HiGHS", run: frameworkFiles },
  'lp-growth': { about: 'one PyPSA network at 1, 4 and 10 times the hours', run: growingNetwork },
  year: {
    about: 'a chronological year, against native HiGHS',
    run: againstExact(3, () => [eightCountries('one-year')]),
    slow: true,
  },
  'weather-years': { about: 'ten chronological years against one', run: weatherYears, slow: true },
  centre: { about: "warm Newton steps against HiGHS's centre", run: centres },
  preset: { about: 'against the algorithm as published', run: paperPreset },
  threads: { about: 'two threads against two separate runs', run: threads },
  cluster: { about: 'submit against solve', run: cluster },
  scheduler: { about: "the scheduler's cost for each reply", run: scheduler },
  'many-workers': { about: "the coordinator's CPU with 200 workers that come, go and freeze", run: manyWorkers },
  'cluster-size': { about: "a cluster's bytes and memory at the paper's case 4", run: clusterSize(1) },
  // The points and the cuts are those of case 4, in a fraction of its time.
  'cluster-traffic': {
    about: 'the bytes of later iterations, with shorter seasons',
    run: clusterSize(4, '--set', 'shortTerm.seasonHours=6'),
  },
  waiting: { about: 'the serial share', run: waiting },
  scenarios: { about: 'ten times the scenarios', run: scenarios },
  corpus: { about: 'against the undecomposed program', run: undecomposed },
  'benders-codes': { about: "against SCIP's and mpi-sppy's Benders, on the SMPS corpus", run: bendersCodes },
  gb: { about: 'the Great Britain benchmark', run: greatBritain(0, 1) },
  binaries: { about: 'binaries on a tree', run: europeCase('small-tree'), slow: true },
  oracles: { about: 'with and without adaptive oracles', run: oracles, slow: true },
  'gb-756': { about: 'the Great Britain benchmark with 756 nodes', run: greatBritain(3), slow: true },
  'native-medium': {
    about: 'against PDLP, at four times the size',
    run: againstPdlp(20, (bench) => [bench.europe('medium')]),
    slow: true,
  },
  'paper-scale': { about: "the paper's scale, and a simulation of 48 cores", run: paperScale },
  certificate: { about: "a certificate at the paper's scale", run: certificate },
  'europe-case1': { about: "binaries at the size of the paper's case 1", run: europeCase('case1'), slow: true },
  'europe-case2': { about: 'its case 2, with longer seasons', run: europeCase('case2'), slow: true },
  'europe-case3': { about: 'its case 3, with a tree', run: europeCase('case3'), slow: true },
  'europe-case4': { about: 'its case 4, with both', run: europeCase('case4'), slow: true },
  simulation: { about: 'case 4 on 48 simulated cores', run: simulatedCluster, slow: true },
};

const { values, positionals } = parseArgs({ options: { quick: { type: 'boolean' } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(COMPARISONS, name));
if (unknown !== undefined) {
  console.error(`There is no comparison "${unknown}". Choose from: ${Object.keys(COMPARISONS).join(', ')}.`);
  process.exit(2);
}
const bench = new Bench(mkdtempSync(join(tmpdir(), 'centrecut-bench-')), values.quick ?? false);
const everything = Object.keys(COMPARISONS).filter((name) => !(bench.quick && COMPARISONS[name].slow));
console.log(`${availableThreads()} threads of ${cpus()[0]?.model}, Node ${process.version}.`);
if (bench.quick) console.log('Quick: small instances stand in for those that the targets are set on.');
try {
  for (const name of positionals.length > 0 ? positionals : everything) {
    printHeader(`${name}: ${COMPARISONS[name].about}`);
    await COMPARISONS[name].run(bench).catch((error: unknown) => {
      if (!(error instanceof Skipped)) throw error;
      console.log(`  Skipped: ${error.message}.`);
    });
  }
} finally {
  rmSync(bench.folder, { recursive: true, force: true });
}
