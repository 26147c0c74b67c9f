/** What one LP, MPS or .nl file may hold. The text is read in pieces, so memory follows the model and not the file. */
export const modelLimits = {
  /** After unpacking. */
  textBytes: 8e9,
  /** Up to this size a file is unpacked in one call, which is several times quicker than in pieces. */
  atOnceBytes: 2 ** 27,
  lineBytes: 200e6,
  /** A JavaScript map takes 2^24 names. */
  columns: 16e6,
  rows: 16e6,
  entries: 200e6,
};

export function overLimit(what: 'columns' | 'rows' | 'entries'): string {
  return `The model has more than the limit of ${modelLimits[what].toLocaleString('en')} ${what}.`;
}
