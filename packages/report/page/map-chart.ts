import type { SeriesOption } from 'echarts';
import type { Extent, MapChart, Ring } from '../src/chart.ts';
import { sum } from '../src/numbers.ts';
import { INK } from '../src/palette.ts';
import type { Drawing, Rows } from './drawing.ts';
import { legendOf, MUTED, shortened } from './layout.ts';
import { registerMap } from './library.ts';
import { amount, amountLines, tooltipOf, type Pointed, type Tip } from './tooltip.ts';

const LAND = 'land';
const WIDEST_LINK = 9;
const SMALLEST_PIE = 3;

export function registerLand(rings: Ring[]): void {
  const geometry = { type: 'MultiPolygon' as const, coordinates: rings.map((ring) => [ring]) };
  registerMap(LAND, {
    type: 'FeatureCollection',
    features: [{ type: 'Feature', properties: { name: LAND }, geometry }],
  });
}

/** The extent, widened to the frame's shape, with a degree of longitude as long as it is at the middle. */
function framed(
  { west, east, south, north }: Extent,
  width: number,
  tallest: number,
): { height: number; corners: [Ring[0], Ring[0]] } {
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  const squeeze = Math.max(0.2, Math.cos((y * Math.PI) / 180));
  const height = Math.min(tallest, Math.max(320, (width * (north - south)) / (squeeze * (east - west))));
  const degreesPerPixel = Math.max((north - south) / height, (squeeze * (east - west)) / width);
  const [dx, dy] = [(degreesPerPixel * width) / squeeze / 2, (degreesPerPixel * height) / 2];
  return {
    height,
    corners: [
      [x - dx, y + dy],
      [x + dx, y - dy],
    ],
  };
}

/** Networks bend by different amounts, so that those between the same regions stay apart. */
function networkSeries({ technologies, networks, links, regions, largest }: MapChart, scale: number): SeriesOption[] {
  const at = (region: number): number[] => [regions[region].longitude, regions[region].latitude];
  return networks.map(({ colour }, k) => ({
    type: 'lines',
    name: String(technologies.length + k),
    lineStyle: { color: colour, opacity: 0.85, cap: 'round', curveness: 0.16 * Math.ceil(k / 2) * (-1) ** k },
    data: links
      .filter(({ network }) => network === k)
      .map(({ from, to, value }) => ({
        coords: [at(from), at(to)],
        lineStyle: { width: 0.8 + (scale * WIDEST_LINK * value) / largest.link },
      })),
  }));
}

function regionSeries({ technologies, regions, largest }: MapChart, biggest: number): SeriesOption[] {
  const radii = regions.map(({ values }) =>
    Math.max(SMALLEST_PIE, biggest * Math.sqrt(sum(values) / (largest.region || 1))),
  );
  const pies = regions.map(({ longitude, latitude, values }, k): SeriesOption => ({
    type: 'pie',
    coordinateSystem: 'geo',
    center: [longitude, latitude],
    radius: radii[k],
    z: 6,
    label: { show: false },
    showEmptyCircle: false,
    emphasis: { scale: false },
    data: values.flatMap((value, technology) =>
      value > 0 ? { name: String(technology), value, itemStyle: { color: technologies[technology].colour } } : [],
    ),
  }));
  const data = regions.map(({ longitude, latitude }, k) => ({
    value: [longitude, latitude],
    symbolSize: 2 * radii[k] + 3,
  }));
  const discs = { type: 'scatter', coordinateSystem: 'geo', data, emphasis: { scale: false } } as const;
  const rims: SeriesOption = {
    ...discs,
    z: 5,
    itemStyle: { color: '#fff', opacity: 1, borderColor: MUTED, borderWidth: 0.75 },
  };
  const names: SeriesOption = {
    ...discs,
    z: 7,
    silent: true,
    itemStyle: { color: 'transparent', opacity: 1 },
    labelLayout: { hideOverlap: true },
    label: {
      show: true,
      position: 'bottom',
      distance: 2,
      color: INK,
      textBorderColor: '#fff',
      textBorderWidth: 3,
      formatter: ({ dataIndex }: { dataIndex: number }) => shortened(regions[dataIndex].name, 20),
    },
  };
  return [rims, ...pies, names];
}

/** The series are the networks, then the regions' rims, then a pie for each region. */
function tipAt({ networks, links, regions, technologies, unit }: MapChart, { seriesIndex, dataIndex }: Pointed): Tip {
  if (seriesIndex < networks.length) {
    const { from, to, value } = links.filter(({ network }) => network === seriesIndex)[dataIndex];
    return {
      title: `${regions[from].name} – ${regions[to].name}`,
      lines: [{ ...networks[seriesIndex], text: amount(value, unit) }],
    };
  }
  const { name, values } = regions[seriesIndex === networks.length ? dataIndex : seriesIndex - networks.length - 1];
  const lines = amountLines(
    technologies.map((technology, k) => ({ ...technology, value: values[k] })),
    unit,
  );
  return { title: name, lines: [...lines, { name: 'Total', text: amount(sum(values), unit) }] };
}

function dataOf({ regions, links, technologies, networks, unit }: MapChart): Rows {
  const plants = regions.flatMap(({ name, values }) =>
    values.flatMap((value, k) => (value > 0 ? [[name, '', technologies[k].name, value]] : [])),
  );
  const lines = links.map(({ from, to, network, value }) => [
    regions[from].name,
    regions[to].name,
    networks[network].name,
    value,
  ]);
  return { headings: ['Region', 'To', 'Technology', `Capacity (${unit})`], rows: [...plants, ...lines] };
}

export function drawMap(chart: MapChart, width: number): Drawing {
  const { technologies, networks, regions, extent } = chart;
  const key = legendOf([...technologies, ...networks.map((one) => ({ ...one, icon: 'path://M0 4h12v4H0z' }))], width);
  const { height, corners } = framed(extent, width, regions.length > 12 ? 820 : 560);
  const side = Math.min(width, height);
  return {
    height: height + key.height + 8,
    data: dataOf(chart),
    option: {
      legend: key.legend,
      // The sea.
      grid: {
        show: true,
        left: 0,
        top: 0,
        width,
        height,
        z: -1,
        backgroundColor: '#e4eef6',
        borderWidth: 0,
        outerBoundsMode: 'none',
      },
      tooltip: tooltipOf('item', (pointed) => tipAt(chart, pointed)),
      geo: {
        map: LAND,
        left: 0,
        top: 0,
        width,
        height,
        boundingCoords: corners,
        clip: true,
        silent: true,
        itemStyle: { areaColor: '#fbfaf6', borderColor: '#bcc6ce', borderWidth: 0.6 },
      },
      series: [
        ...networkSeries(chart, Math.min(1, side / 600, Math.sqrt(30 / chart.links.length))),
        ...regionSeries(chart, Math.min(side / 12, side / 4 / Math.sqrt(regions.length))),
      ],
    },
  };
}
