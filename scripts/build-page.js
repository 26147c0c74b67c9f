// Builds what every report embeds: the page's script with its charting library, its style, and the map's land.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { feature } from 'topojson-client';

const require = createRequire(import.meta.url);

/** The licences ask that their notices travel with the code. */
function notices() {
  const files = ['echarts/NOTICE', 'echarts/licenses/LICENSE-d3', 'zrender/LICENSE', 'world-atlas/LICENSE'];
  const texts = files.map((file) => `${file}\n${readFileSync(`node_modules/${file}`, 'utf8').replaceAll('\r', '')}`);
  return `/*! Includes Apache ECharts, under the Apache License 2.0.\n\n${texts.join('\n\n')}*/`;
}

/** A ring with its box. Longitudes run on past 180°, so that no edge crosses the whole map. */
function outlineOf(ring) {
  let last = ring[0][0];
  const unwrapped = ring.map(([x]) => (last = x + 360 * Math.round((last - x) / 360)));
  const shift = 360 * Math.round((Math.min(...unwrapped) + Math.max(...unwrapped)) / 720);
  const [xs, ys] = [unwrapped.map((x) => x - shift), ring.map(([, y]) => y)];
  const [west, east, south, north] = [xs, ys].flatMap((all) => [
    Math.floor(Math.min(...all)),
    Math.ceil(Math.max(...all)),
  ]);
  return { west, east, south, north, points: xs.flatMap((x, k) => [Math.round(100 * x), Math.round(100 * ys[k])]) };
}

function land() {
  const world = require('world-atlas/countries-50m.json');
  return feature(world, world.objects.countries)
    .features.filter(({ properties }) => properties.name !== 'Antarctica')
    .flatMap(({ geometry: { type, coordinates } }) => (type === 'Polygon' ? [coordinates] : coordinates))
    .map(([outer]) => outlineOf(outer));
}

export async function buildPage() {
  const common = { bundle: true, minify: true, target: 'es2022', logLevel: 'warning' };
  await Promise.all([
    build({
      ...common,
      entryPoints: ['packages/report/page/main.ts'],
      outfile: 'dist/report-page.js',
      // The rest of that package reads files.
      alias: { '@centrecut/tables': './packages/tables/src/csv-out.ts' },
      banner: { js: notices() },
      legalComments: 'none',
    }),
    build({ ...common, entryPoints: ['packages/report/page/style.css'], outfile: 'dist/report-page.css' }),
  ]);
  writeFileSync('dist/report-land.json', JSON.stringify(land()));
}
