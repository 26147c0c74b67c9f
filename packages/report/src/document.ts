import { createHash } from 'node:crypto';
import type { Figure, PageData } from './chart.ts';
import { isFigure, SHORT_TABLE, type Content, type Section, type Table, type Tile } from './content.ts';
import { embeddedJson, Html, markup } from './html.ts';

/** A longer table may break across printed pages. */
const UNBROKEN_TABLE = 12;

function tileMarkup({ label, value, unit, detail }: Tile): Html {
  return markup`<div class="tile"><dt>${label}</dt>
<dd><b>${value}</b> ${unit}</dd>${detail && markup`<dd class="detail">${detail}</dd>`}</div>\n`;
}

function captionMarkup({ title, note }: Figure | Table): Html {
  return markup`<figcaption><h3>${title}</h3>${note && markup`<p>${note}</p>`}</figcaption>`;
}

function tableMarkup(table: Table): Html {
  const { headings, numeric, rows, colours, total } = table;
  const align = (column: number): Html | false => numeric.includes(column) && markup` class="number"`;
  const line = (cells: string[], row: number): Html => {
    const swatch = colours?.[row] && markup`<i class="swatch" style="background:${colours[row]}"></i>`;
    return markup`<tr${row === total && markup` class="total"`}>${cells.map((cell, k) => markup`<td${align(k)}>${k === 0 && swatch}${cell}</td>`)}</tr>\n`;
  };
  const head = markup`<thead><tr>${headings.map((heading, k) => markup`<th${align(k)}>${heading}</th>`)}</tr></thead>`;
  const body = markup`<div class="rows${rows.length > SHORT_TABLE && ' long'}"><table${headings.length === 0 && markup` class="statements"`}>
${headings.length > 0 && head}
<tbody>${rows.map(line)}</tbody></table></div>`;
  return markup`<figure${rows.length > UNBROKEN_TABLE && markup` class="breakable"`}>${captionMarkup(table)}${rows.length > 0 && body}</figure>\n`;
}

function partMarkup(part: Figure | Table): Html {
  if (!isFigure(part)) return tableMarkup(part);
  return markup`<figure id="${part.id}" class="drawn${part.half && ' half'}">${captionMarkup(part)}</figure>\n`;
}

function sectionMarkup({ title, parts }: Section, index: number): Html {
  return markup`<section id="section-${String(index + 1)}"><h2>${title}</h2>
<div class="parts">${parts.map(partMarkup)}</div></section>\n`;
}

function headerMarkup({ name, kicker, description, verdict, cautions, tiles }: Content): Html {
  return markup`<header><p class="kicker">${kicker}</p><h1>${name}</h1>
${description && markup`<p class="description">${description}</p>`}
<p class="verdict ${verdict.tone}">${verdict.text}</p>
${cautions.map((caution) => markup`<p class="verdict warning">${caution}</p>`)}
<dl class="tiles">${tiles.map(tileMarkup)}</dl></header>`;
}

/** The whole file. The headline and tables are markup, so that a mail preview that runs no script still shows them. */
export function documentOf(content: Content, { script, style }: { script: string; style: string }): string {
  const { name, land = [] } = content;
  const sections = content.sections.filter(({ parts }) => parts.length > 0);
  const data: PageData = { name, land, figures: sections.flatMap(({ parts }) => parts.filter(isFigure)) };
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:`;
  const links = sections.map(({ title }, k) => markup`<a href="#section-${String(k + 1)}">${title}</a>`);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name} · Centrecut</title>
<link rel="icon" href="data:,">
<style>${new Html(style)}</style>
</head>
<body>
${headerMarkup(content)}
${sections.length > 2 && markup`<nav aria-label="Sections">${links}</nav>`}
<main>
<noscript><p class="verdict warning">Open this file in a web browser to see its charts.</p></noscript>
${sections.map(sectionMarkup)}</main>
<footer>Written by Centrecut. Charts by Apache ECharts.${land.length > 0 && ' Coastlines and borders from Natural Earth.'}</footer>
<script id="data" type="application/json">${embeddedJson(data)}</script>
<script>${new Html(script)}</script>
</body>
</html>
`.text;
}
