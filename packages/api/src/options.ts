// The command imports this file by itself, so that its help needs no solver to be loaded.
import type { OptionSchema, OptionsOf } from '@centrecut/program';

export const LOAD_OPTIONS = {
  variant: { takes: 'text', meaning: "One of the case's variants", group: 'Input', placeholder: 'name' },
  set: {
    takes: 'overrides',
    meaning: "Overrides of the case's keys, each as key.path=value. They apply after the variant",
    group: 'Input',
    placeholder: 'key=value',
    flagNote: 'It may be repeated',
  },
  config: { takes: 'path', meaning: "An EMPIRE run's config.yaml", group: 'Input', placeholder: 'file' },
  samplingKey: {
    takes: 'path',
    meaning: "An earlier run's sampling_key.csv, which gives the same short-term scenarios again",
    group: 'Input',
    placeholder: 'file',
  },
  samples: {
    takes: 'count',
    meaning: 'How many scenarios to draw: short-term ones for a case or EMPIRE, complete ones for SMPS',
    group: 'Input',
    placeholder: 'n',
  },
  seed: { takes: 'seed', meaning: 'The seed of that draw', default: 'fixed', group: 'Input', placeholder: 's' },
  cvar: {
    takes: 'share',
    meaning: 'Be averse to risk: count the CVaR of operating cost at this level, such as 0.95',
    default: "the case's, or none",
    group: 'Input',
    placeholder: 'level',
  },
  cvarWeight: {
    takes: 'share',
    meaning: 'From 0, the mean alone, to 1, CVaR alone',
    default: "the case's, or 1",
    group: 'Input',
    placeholder: 'w',
  },
  relax: { takes: 'boolean', meaning: 'Solve with every integer variable continuous', group: 'Input' },
  dec: {
    takes: 'path',
    meaning: 'For one LP or MPS file: a .dec file that gives each row its block',
    default: 'found from the matrix',
    group: 'Input',
    placeholder: 'file',
  },
} as const satisfies OptionSchema;

/** How to read an input. */
export type LoadOptions = OptionsOf<typeof LOAD_OPTIONS>;

export const MACHINE_OPTIONS = {
  threads: {
    takes: 'threads',
    meaning: "Block-solving threads. A container's CPU limit counts",
    default: 'available cores',
    group: 'This machine',
    placeholder: 'n',
  },
  memory: {
    takes: 'bytes',
    meaning: 'Has no effect, and is accepted so that older scripts still run',
    group: 'This machine',
    placeholder: 'size',
  },
} as const satisfies OptionSchema;

/** How much of this machine to use. */
export type Machine = OptionsOf<typeof MACHINE_OPTIONS>;

export const CLUSTER_OPTIONS = {
  coordinator: { takes: 'text', meaning: 'HOST:PORT', default: '127.0.0.1:50051' },
  token: { takes: 'text', meaning: "The cluster's shared secret" },
  tls: {
    takes: {
      ca: { takes: 'path', meaning: 'The authority to trust' },
      cert: { takes: 'path', meaning: 'A client certificate, for mutual TLS' },
      key: { takes: 'path', meaning: "That certificate's key" },
    },
    meaning: "Use TLS, with the paths of PEM files. An empty object trusts the system's authorities",
  },
  priority: {
    takes: 'priority',
    meaning: 'From -100 to 100. A higher one starts first, and is served first',
    default: '0',
  },
} as const satisfies OptionSchema;

/** How to reach a coordinator. */
export type ClusterOptions = OptionsOf<typeof CLUSTER_OPTIONS>;
