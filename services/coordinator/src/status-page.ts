import { createHash } from 'node:crypto';
import type { Iteration } from '@centrecut/program';
import { hasEnded, RELEASE, type Job, type Worker } from '@centrecut/protocol';

type ShownJob = Job & { history: Iteration[] };

const MOST_ENDED_JOBS = 50;
const MOST_QUEUED_JOBS = 200;
const CHART = { width: 120, height: 26 };

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --accent: #1f7a8c; --faint: #777; }
body { font: 15px/1.4 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.4rem; margin: 0; } h2 { font-size: 1.1rem; margin: 2rem 0 .4rem; }
h1 small, .note { color: var(--faint); font-weight: normal; font-size: .85rem; }
section { overflow-x: auto; } table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; padding: .4rem .6rem; border-bottom: 1px solid var(--line); }
td { overflow-wrap: anywhere; min-width: 4rem; } #jobs td:nth-child(2) { min-width: 9rem; } code { white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.running { color: var(--accent); font-weight: 600; } .failed, .alert { color: #d23f31; font-weight: 600; }
svg { display: block; } polyline { fill: none; stroke: var(--accent); stroke-width: 1.5; }
progress { accent-color: var(--accent); vertical-align: middle; }`;

const SCRIPT = `
async function refresh() {
  try {
    const response = await fetch(location.origin + location.pathname, { signal: AbortSignal.timeout(5000) });
    const main = new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('main');
    // Replacing the page would drop a selection, such as an id that is being copied.
    if (getSelection().isCollapsed) document.querySelector('main').replaceChildren(...main.childNodes);
    document.getElementById('offline').hidden = true;
  } catch {
    document.getElementById('offline').hidden = false;
  }
  setTimeout(refresh, 1000);
}
setTimeout(refresh, 1000);`;

const allow = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export const CONTENT_SECURITY_POLICY = `default-src 'none'; connect-src 'self'; img-src data:; frame-ancestors 'none'; script-src ${allow(SCRIPT)}; style-src ${allow(STYLE)}`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

function figure(
  value: number | null | undefined,
  format: Intl.NumberFormatOptions = { maximumSignificantDigits: 7 },
): string {
  return typeof value === 'number' ? value.toLocaleString('en-GB', format) : '–';
}

/** The gap on a logarithmic scale, iteration by iteration. */
function gapChart(history: Iteration[]): string {
  const step = Math.ceil(history.length / CHART.width);
  const logs = history.flatMap(({ gap }, k) => (gap && k % step === 0 ? [Math.log10(gap)] : []));
  if (logs.length < 2) return '';
  const top = Math.max(...logs);
  const range = top - Math.min(...logs) || 1;
  const points = logs.map((value, k) =>
    [(k * CHART.width) / (logs.length - 1), 1 + ((top - value) / range) * (CHART.height - 2)]
      .map((at) => at.toFixed(1))
      .join(),
  );
  const size = `width="${CHART.width}" height="${CHART.height}"`;
  return `<svg ${size} role="img" aria-label="The gap so far"><polyline points="${points.join(' ')}"/></svg>`;
}

interface Column<Row> {
  heading: string;
  /** HTML. */
  cell: (row: Row) => string;
  number?: true;
}

function table<Row>(id: string, columns: Column<Row>[], rows: Row[], none: string): string {
  if (rows.length === 0) return `<p id="${id}">${none}</p>`;
  const line = (tag: string, content: (column: Column<Row>) => string): string =>
    `<tr>${columns.map((column) => `<${tag}${column.number ? ' class="number"' : ''}>${content(column)}</${tag}>`).join('')}</tr>`;
  const body = rows.map((row) => line('td', ({ cell }) => cell(row))).join('\n');
  return `<section><table id="${id}"><thead>${line('th', ({ heading }) => heading)}</thead><tbody>${body}</tbody></table></section>`;
}

function stateCell({ state, status, waiting, failure }: Job): string {
  const note = waiting ?? failure?.message;
  return `<span class="${state}">${escaped(status ?? state)}</span>${note ? `<div class="note">${escaped(note)}</div>` : ''}`;
}

const JOB_COLUMNS: Column<ShownJob>[] = [
  { heading: 'Job', cell: ({ id }) => `<code>${id}</code>` },
  { heading: 'Name', cell: ({ name }) => escaped(name) },
  { heading: 'State', cell: stateCell },
  { heading: 'Priority', cell: ({ priority }) => figure(priority), number: true },
  { heading: 'Iteration', cell: ({ latest }) => figure(latest?.iteration), number: true },
  { heading: 'Lower', cell: ({ latest }) => figure(latest?.lower), number: true },
  { heading: 'Upper', cell: ({ latest }) => figure(latest?.upper), number: true },
  {
    heading: 'Gap',
    cell: ({ latest }) => figure(latest?.gap, { style: 'percent', maximumSignificantDigits: 3 }),
    number: true,
  },
  { heading: 'Seconds', cell: ({ latest }) => figure(latest?.seconds, { maximumFractionDigits: 1 }), number: true },
  { heading: 'Progress', cell: ({ history }) => gapChart(history) },
];

const WORKER_COLUMNS: Column<Worker>[] = [
  {
    heading: 'Worker',
    cell: ({ name, draining, setAside }) =>
      escaped(name + (draining ? ' (draining)' : '') + (setAside === undefined ? '' : ` (set aside: ${setAside})`)),
  },
  { heading: 'Threads', cell: ({ threads }) => figure(threads), number: true },
  { heading: 'Blocks solved', cell: ({ blockSolves }) => figure(blockSolves, {}), number: true },
  {
    heading: 'Load',
    cell: ({ load }) => `<progress value="${load}"></progress> ${figure(load, { style: 'percent' })}`,
  },
];

/** The whole page. Its script fetches it again every second, and swaps in the new `main`. */
export function statusPage(jobs: ShownJob[], workers: Worker[], queueProblem?: string): string {
  const shown = [
    ...jobs.filter(({ state }) => state === 'running'),
    ...jobs.filter(({ state }) => state === 'queued').slice(0, MOST_QUEUED_JOBS),
    ...jobs.filter(hasEnded).slice(-MOST_ENDED_JOBS).reverse(),
  ];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Centrecut cluster</title><link rel="icon" href="data:,"><style>${STYLE}</style></head>
<body><h1>Centrecut cluster <small>${RELEASE}</small></h1>
<p id="offline" class="alert" hidden>The coordinator does not answer. This is what it last said.</p>
<main>${queueProblem ? `<p class="alert">Queued jobs cannot start. ${escaped(queueProblem)}</p>` : ''}
<h2>Jobs</h2>${table('jobs', JOB_COLUMNS, shown, 'None yet. Add one with <code>centrecut submit</code>.')}
${shown.length < jobs.length ? `<p class="note">${jobs.length - shown.length} more: see <code>centrecut jobs</code>.</p>` : ''}
<h2>Workers</h2>${table('workers', WORKER_COLUMNS, workers, 'None is connected. Start one with <code>centrecut worker</code>.')}
</main><script>${SCRIPT}</script></body></html>`;
}
