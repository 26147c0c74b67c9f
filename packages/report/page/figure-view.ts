import { toCsv, type CsvValue } from '@centrecut/tables';
import type { Figure, View } from '../src/chart.ts';
import { formatNumber } from '../src/numbers.ts';
import { button, download, element } from './dom.ts';
import { drawingOf, paint, type Canvas } from './draw.ts';
import type { Rows } from './drawing.ts';

/** Without it, Excel reads a CSV file in the machine's own code page. */
const BYTE_ORDER_MARK = '\ufeff';

function tableOf({ headings, rows }: Rows): HTMLElement {
  const align = (column: number): string => (rows.some((row) => typeof row[column] === 'number') ? 'number' : '');
  const aligns = headings.map((_, column) => align(column));
  const text = (value: CsvValue): string => (typeof value === 'number' ? formatNumber(value, 6) : String(value ?? ''));
  const head = element('thead', '', element('tr', '', ...headings.map((name, k) => element('th', aligns[k], name))));
  const body = element('tbody', '');
  for (const row of rows)
    body.append(element('tr', '', ...row.map((value, k) => element('td', aligns[k], text(value)))));
  return element('table', '', head, body);
}

/** One figure on the page: its selectors, its chart, and the ways to take it along. */
export class FigureView {
  private view: View;
  private readonly selects: HTMLSelectElement[];
  private readonly holder = element('div', 'chart');
  private readonly table = element('div', 'rows long');
  private drawn?: { canvas: Canvas; data: Rows; width: number; view: View };

  constructor(
    private readonly figure: Figure,
    host: HTMLElement,
    private readonly caseName: string,
    onChoice: (selector: string, option: string) => void,
  ) {
    this.view = figure.views[figure.start ?? 0];
    this.selects = figure.selectors.map((selector, k) => {
      const options = new Set(figure.views.map(({ choice }) => choice[k]));
      const select = element('select', '', ...[...options].map((option) => new Option(option, option)));
      select.addEventListener('change', () => onChoice(selector, select.value));
      return select;
    });
    const labels = this.selects.flatMap((select, k) =>
      select.length > 1 ? element('label', '', figure.selectors[k], select) : [],
    );
    this.holder.setAttribute('role', 'img');
    this.holder.setAttribute('aria-label', figure.title);
    this.table.hidden = true;
    host.append(element('div', 'tools', ...labels, this.buttons()), this.holder, this.table);
  }

  /** Moves to the view with this option that keeps most of the other choices, if there is one. */
  choose(selector: string, option: string): void {
    const at = this.figure.selectors.indexOf(selector);
    const kept = ({ choice }: View): number => choice.filter((one, k) => one === this.view.choice[k]).length;
    this.view =
      this.figure.views.filter(({ choice }) => choice[at] === option).sort((a, b) => kept(b) - kept(a))[0] ?? this.view;
  }

  /** Does nothing unless the view or the width has changed. */
  draw(): void {
    const { view, holder } = this;
    const width = holder.clientWidth;
    if (width === 0 || (this.drawn?.view === view && this.drawn.width === width)) return;
    const drawing = drawingOf(view.chart, width);
    holder.style.height = `${drawing.height}px`;
    this.drawn?.canvas.dispose();
    this.drawn = { canvas: paint(holder, drawing, width), data: drawing.data, width, view };
    // Lets the picture shrink to the paper's width in print.
    holder.querySelector('svg')?.setAttribute('viewBox', `0 0 ${width} ${drawing.height}`);
    this.selects.forEach((select, k) => (select.value = view.choice[k]));
    this.fillTable();
  }

  private fillTable(): void {
    if (this.drawn && !this.table.hidden) this.table.replaceChildren(tableOf(this.drawn.data));
  }

  private save(extension: string, type: string, textOf: (drawn: { canvas: Canvas; data: Rows }) => string): void {
    this.draw();
    const name = [this.caseName, this.figure.id, ...this.view.choice]
      .join(' ')
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-');
    if (this.drawn) download(`${name?.slice(0, 100)}.${extension}`, type, textOf(this.drawn));
  }

  private buttons(): HTMLElement {
    const numbers = button('Table', 'Show or hide the numbers', () => {
      this.table.hidden = !this.table.hidden;
      numbers.setAttribute('aria-pressed', String(!this.table.hidden));
      this.fillTable();
    });
    const csv = button('CSV', 'Save the numbers', () =>
      this.save('csv', 'text/csv', ({ data }) => BYTE_ORDER_MARK + toCsv(data.headings, data.rows)),
    );
    const svg = button('SVG', 'Save the picture', () =>
      this.save('svg', 'image/svg+xml', ({ canvas }) => canvas.renderToSVGString()),
    );
    return element('span', 'buttons', numbers, csv, svg);
  }
}
