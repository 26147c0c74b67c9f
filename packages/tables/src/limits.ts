/** What one input file may hold. Each is checked before the memory is taken. docs/case-reference.md lists them. */
export const fileLimits = {
  fileBytes: 400e6,
  /** All that is unpacked from one workbook. */
  unzippedBytes: 400e6,
  /** In one table, counting the blanks between its cells. */
  cells: 50e6,
  /** In one table, counting the empty ones. */
  rows: 2e6,
  /** In one series: a hundred years. */
  hours: 876_600,
  yamlBytes: 32e6,
  yamlDepth: 64,
  /** Values that a YAML file's aliases may add to it. */
  yamlAliasValues: 2e6,
} as const;
