/** One hourly quantity, such as load or wind, with a column for each place. All columns of a case are equally long. */
export interface Series {
  name: string;
  columns: { name: string; values: Float64Array }[];
}
