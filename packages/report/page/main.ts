import type { PageData } from '../src/chart.ts';
import { element } from './dom.ts';
import { FigureView } from './figure-view.ts';
import { registerLand } from './map-chart.ts';

const { name, figures, land } = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;

const views = figures.flatMap((figure) => {
  const host = document.getElementById(figure.id);
  return host ? new FigureView(figure, host, name, choose) : [];
});

let waiting: FigureView[] = [];

/** One figure at a time, so that a large report can be read and scrolled while it is drawn. */
function drawNext(): void {
  const view = waiting.shift();
  document.body.setAttribute('aria-busy', String(view !== undefined));
  if (!view) return;
  setTimeout(drawNext);
  view.draw();
}

function drawAll(): void {
  const idle = document.body.getAttribute('aria-busy') !== 'true';
  waiting = [...views];
  if (idle) drawNext();
}

function choose(selector: string, option: string): void {
  for (const view of views) view.choose(selector, option);
  drawAll();
}

function addFilter(rows: HTMLElement): void {
  const input = Object.assign(element('input', ''), { type: 'search' });
  input.addEventListener('input', () => {
    const wanted = input.value.toLowerCase();
    for (const row of rows.querySelectorAll<HTMLElement>('tbody tr'))
      row.hidden = !row.textContent.toLowerCase().includes(wanted);
  });
  rows.before(
    element('div', 'tools', element('label', '', `Find in ${rows.querySelectorAll('tbody tr').length} rows`, input)),
  );
}

document.querySelectorAll<HTMLElement>('figure:not(.drawn) .long').forEach(addFilter);
registerLand(land);
new ResizeObserver(drawAll).observe(document.querySelector('header') ?? document.body);
drawAll();
