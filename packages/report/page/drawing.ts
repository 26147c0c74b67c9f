import type { CsvValue } from '@centrecut/tables';
import type { EChartsOption } from 'echarts';

export interface Rows {
  headings: string[];
  rows: CsvValue[][];
}

/** A chart, laid out for one width. */
export interface Drawing {
  option: EChartsOption;
  height: number;
  /** The same numbers as a table. */
  data: Rows;
}
