const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
/** Pixels from one label to the next. */
const LEAST_ROOM = 46;

function dateLabel(time: string): string {
  return `${Number(time.slice(8, 10))} ${MONTHS[Number(time.slice(5, 7)) - 1]}`;
}

/**
 * Which of the times, each as `2019-01-14 08:00`, get a label: the first of each band and month, then days, then hours,
 * each only where there is room.
 */
export function clockLabels(times: string[], bands: string[] | undefined, width: number): Map<number, string> {
  const apart = (LEAST_ROOM * times.length) / width;
  const labels = new Map<number, string>();
  const offer = (fits: (time: string, at: number) => boolean, labelOf: (time: string) => string): void =>
    times.forEach((time, at) => {
      if (fits(time, at) && [...labels.keys()].every((taken) => Math.abs(taken - at) >= apart))
        labels.set(at, labelOf(time));
    });
  const starts = (length: number) => (time: string, at: number) =>
    time.slice(0, length) !== times[at - 1]?.slice(0, length);
  offer(
    (_, at) => at === 0 || bands?.[at] !== bands?.[at - 1],
    (time) => `${dateLabel(time)}\n${time.slice(11)}`,
  );
  offer(starts('2019-01'.length), dateLabel);
  const days = times.filter(starts('2019-01-14'.length)).length;
  if (days < 100) offer(starts('2019-01-14'.length), dateLabel);
  if (days * LEAST_ROOM > width) return labels;
  for (const step of [12, 6, 3, 1]) {
    if (step >= apart)
      offer(
        (time) => Number(time.slice(11, 13)) % step === 0,
        (time) => time.slice(11),
      );
  }
  return labels;
}
