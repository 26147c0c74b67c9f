// The layers, as a lint rule. The table is all that there is to change: docs/architecture.md says what each package does.

/** What each package may import, besides `program`. Each names only those above it. */
export const LAYERS = {
  program: [],
  verify: [],
  structure: [],
  tables: [],
  store: [],
  scenarios: [],
  lp: ['highs'],
  blocks: ['lp'],
  barrier: ['structure', 'lp'],
  benders: ['verify', 'structure', 'lp', 'blocks', 'barrier'],
  energy: ['tables', 'scenarios'],
  formats: ['tables', 'scenarios', 'structure', 'energy'],
  analysis: ['tables', 'store', 'scenarios', 'lp', 'blocks', 'energy', 'formats'],
  report: ['tables', 'energy', 'analysis'],
  protocol: ['blocks'],
  coordinator: ['store', 'lp', 'blocks', 'benders', 'protocol'],
  worker: ['store', 'blocks', 'protocol'],
  api: [
    'verify',
    'structure',
    'tables',
    'store',
    'blocks',
    'benders',
    'energy',
    'formats',
    'analysis',
    'report',
    'protocol',
  ],
  cli: [
    'verify',
    'structure',
    'tables',
    'store',
    'blocks',
    'energy',
    'formats',
    'analysis',
    'report',
    'protocol',
    'coordinator',
    'worker',
    'api',
    'api/options',
  ],
};

/** The workspace that an import leads into, or `highs`. A path into another's source is never allowed. */
function targetOf(specifier) {
  if (/^highs(\/|$)/.test(specifier)) return 'highs';
  return /^@centrecut\/(.+)/.exec(specifier)?.[1] ?? /^\.\.\/(.*\/)?src\/.*/.exec(specifier)?.[0];
}

const imports = {
  create(context) {
    const [, own] = /.*[\\/](?:packages|services)[\\/]([^\\/]+)[\\/]src[\\/]/.exec(context.filename) ?? [];
    if (own === undefined || context.filename.endsWith('.test.ts')) return {};
    const allowed = [...(own === 'program' ? [] : ['program']), ...(LAYERS[own] ?? [])];
    const check = ({ source }) => {
      const target = typeof source?.value === 'string' ? targetOf(source.value) : undefined;
      if (target === undefined || allowed.includes(target)) return;
      context.report({ node: source, message: `${own} may not import ${target}: see scripts/layers.js.` });
    };
    const kinds = [
      'ImportDeclaration',
      'ImportExpression',
      'TSImportType',
      'ExportNamedDeclaration',
      'ExportAllDeclaration',
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};

export default { meta: { name: 'layers' }, rules: { imports } };
