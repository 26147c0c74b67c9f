/** Made-up numbers in the layouts of public downloads. Each file holds `loadAt` for the hours from `start`, in UTC. */
export const HOUR = 3_600_000;

/** Differs from hour to hour and from day to day, so that a shift shows. A multiple of 4, above 1,000. */
export const loadAt = (utc: number) => 4 * (3000 + ((Math.floor(utc / HOUR) * 37) % 1009));

export interface Span {
  start: number;
  hours: number;
}

const steps = ({ start, hours }: Span, perHour = 1) =>
  Array.from({ length: hours * perHour }, (_, k) => start + (k * HOUR) / perHour);

/** The quarters of an hour differ, and their mean is the hour's. */
const quarterAt = (utc: number) => loadAt(utc) + [-12, 4, 16, -8][(utc % HOUR) / (HOUR / 4)];

function clockIn(timeZone: string) {
  const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  const offsets = new Map<number, number>();
  return (utc: number) => {
    const hour = utc - (utc % HOUR);
    if (!offsets.has(hour)) offsets.set(hour, Date.parse(`${format.format(hour).replace(' ', 'T')}Z`) - hour);
    return utc + offsets.get(hour)!;
  };
}
export const [berlin, newYork, sydney] = ['Europe/Berlin', 'America/New_York', 'Australia/Sydney'].map(clockIn);

export const iso = (time: number) => new Date(time).toISOString().slice(0, 16).replace('T', ' ');
const german = (time: number) => iso(time).replace(/(....)-(..)-(..)/, '$3.$2.$1');
const british = (time: number) => `${german(time).replaceAll('.', '/')}:00`;
function american(time: number, clock = (hour: number, half: string) => `${hour}:00:00 ${half}M`) {
  const date = new Date(time);
  const day = `${date.getUTCMonth() + 1}/${date.getUTCDate()}/${date.getUTCFullYear()}`;
  return `${day} ${clock(date.getUTCHours() % 12 || 12, date.getUTCHours() < 12 ? 'A' : 'P')}`;
}
const grouped = (number: number, mark: string) => String(number).replace(/(?=\d{3}$)/, mark);
const inQuotes = (cells: unknown[]) => `"${cells.join('","')}"`;
const file = (header: string, lines: string[]) => `${[header, ...lines].join('\r\n')}\r\n`;

/** ENTSO-E's older exports keep empty rows for the hour that the clocks skip. */
function entsoeRows(span: Span, perHour: number, row: (interval: string, value: number | '') => unknown[]) {
  const step = HOUR / perHour;
  const interval = (clock: number) => `${german(clock)} - ${german(clock + step)}`;
  return steps(span, perHour).flatMap((utc) => {
    const skipped =
      berlin(utc) - berlin(utc - step) > HOUR ? steps({ start: berlin(utc) - HOUR, hours: 1 }, perHour) : [];
    const own = row(interval(berlin(utc)), perHour > 1 ? quarterAt(utc) : loadAt(utc));
    return [...skipped.map((clock) => row(interval(clock), '')), own].map(inQuotes);
  });
}

export const entsoeLoad = (span: Span, perHour = 1) =>
  file(
    '"Time (CET/CEST)","Day-ahead Total Load Forecast [MW] - BZN|XX","Actual Total Load [MW] - BZN|XX"',
    entsoeRows(span, perHour, (interval, value) => [interval, value && 'N/A', value]),
  );

export const entsoeGeneration = (span: Span) =>
  file(
    '"Area","MTU","Marine  - Actual Aggregated [MW]","Solar  - Actual Aggregated [MW]"',
    entsoeRows(span, 4, (interval, value) => ['BZN|XX', `${interval} (CET/CEST)`, 'n/e', value]),
  );

/** The newer exports are long, and name the zone only beside a change of the clocks. */
export function entsoeLong(span: Span) {
  const stamp = (utc: number) => {
    const nearChange = berlin(utc + HOUR) - berlin(utc - HOUR) !== 2 * HOUR;
    return british(berlin(utc)) + (nearChange ? (berlin(utc) - utc > HOUR ? ' (CEST)' : ' (CET)') : '');
  };
  const rowsOf = (type: string, valueAt: (utc: number) => unknown) =>
    steps(span, 4).map((utc) => inQuotes([`${stamp(utc)} - ${stamp(utc + HOUR / 4)}`, 'BZN|XX', type, valueAt(utc)]));
  return file('"MTU (CET/CEST)","Area","Production Type","Generation (MW)"', [
    ...rowsOf('Marine', () => 'n/e'),
    ...rowsOf('Solar', (utc) => quarterAt(utc).toFixed(2)),
  ]);
}

export const ninja = (span: Span, valueAt = loadAt) =>
  file(
    [
      '# Made-up output at one point - 50.000, 9.000 - Version: 1.0',
      '# Units: time in UTC, local_time in Europe/Berlin, electricity in kW',
      '# {"units": {"time": "UTC", "electricity": "kW"}, "params": {"lat": "50", "lon": "9", "tilt": "35"}}',
      'time,local_time,electricity',
    ].join('\n'),
    steps(span).map((utc) => `${iso(utc)},${iso(berlin(utc))},${valueAt(utc)}`),
  );

export function openPowerSystemData(span: Span, valueAt: (utc: number) => unknown = loadAt) {
  const stamp = (time: number) => `${iso(time).replace(' ', 'T')}:00`;
  return file(
    'utc_timestamp,cet_cest_timestamp,XX_load_actual_entsoe_transparency,XX_solar_capacity',
    steps(span).map(
      (utc) => `${stamp(utc)}Z,${stamp(berlin(utc))}+0${(berlin(utc) - utc) / HOUR}00,${String(valueAt(utc))},`,
    ),
  );
}

/** Energy in each quarter hour. The older files have no decimals, and the clock in columns of its own. */
export const smard = (span: Span) =>
  file(
    '\uFEFFDatum von;Datum bis;Netzlast [MWh] Originalauflösungen;Pumpspeicher [MWh] Originalauflösungen',
    steps(span, 4).map((utc) =>
      [german(berlin(utc)), german(berlin(utc + HOUR / 4)), `${grouped(quarterAt(utc) / 4, '.')},00`, '-'].join(';'),
    ),
  );
export const olderSmard = (span: Span) =>
  file(
    'Datum;Uhrzeit;Gesamt[MWh]',
    steps(span, 4).map((utc) => `${german(berlin(utc)).replace(' ', ';')};${grouped(quarterAt(utc) / 4, '.')}`),
  );

/** The six-month files: one balancing authority after another, stamped at the end of each hour. */
export const eiaBalance = (span: Span) =>
  file(
    '"Balancing Authority","Data Date","Hour Number","Local Time at End of Hour","UTC Time at End of Hour","Demand (MW)"',
    ['XX', 'YY'].flatMap((name, at) =>
      steps(span).map((utc) => {
        const [day, number] = [american(newYork(utc)).split(' ')[0], new Date(newYork(utc)).getUTCHours() + 1];
        const demand = `"${grouped(loadAt(utc) + at, ',')}"`;
        return [name, day, number, american(newYork(utc + HOUR)), american(utc + HOUR), demand].join();
      }),
    ),
  );

export const eiaGridMonitor = (span: Span) =>
  file(
    'BA Code,Timestamp (Hour Ending),Demand (MWh)',
    steps(span).map((utc) => {
      const end = newYork(utc + HOUR);
      const stamp = american(end, (hour, half) => `${hour} ${half.toLowerCase()}.m.`);
      return `XX,${stamp} ${end - utc === -3 * HOUR ? 'EDT' : 'EST'},${loadAt(utc)}`;
    }),
  );

export const pjmDataMiner = (span: Span) =>
  file(
    'datetime_beginning_utc,datetime_beginning_ept,nerc_region,load_area,mw,is_verified',
    steps(span).flatMap((utc) =>
      ['XX', 'YY'].map((area, at) =>
        [american(utc), american(newYork(utc)), 'RFC', area, loadAt(utc) + at, 'True'].join(),
      ),
    ),
  );

/** PJM's hourly load as it is passed around: the last day first, each day forwards, its hours numbered from 1. */
export function pjmHourly(span: Span) {
  const dayOf = (utc: number) => Math.floor(newYork(utc) / (24 * HOUR));
  const hours = steps(span).sort((a, b) => dayOf(b) - dayOf(a));
  return file(
    'Datetime,XX_MW',
    hours.map((utc) => `${iso(newYork(utc) + HOUR)}:00,${loadAt(utc).toFixed(1)}`),
  );
}

/** Open Power System Data's other layout, with a header of several rows. */
export const stackedHeader = (span: Span) =>
  file(
    'region,XX,XX,XX,YY\nvariable,load,load,solar,load\nattribute,forecast,actual,actual,actual\nunit,MW,MW,MW,MW\nutc_timestamp,,,,',
    steps(span).map((utc) => `${iso(utc)}Z,1,${loadAt(utc)},2,3`),
  );

/** Each step has its day and its number in that day, which runs on through a change of the clocks. */
function numbered(span: Span, perHour: number, clock: (utc: number) => number, header: string) {
  const counts = new Map<string, number>();
  return file(
    header,
    steps(span, perHour).map((utc) => {
      const day = iso(clock(utc)).slice(0, 10);
      counts.set(day, (counts.get(day) ?? 0) + 1);
      return `${day},${counts.get(day)},${loadAt(utc)}`;
    }),
  );
}
export const settlementPeriods = (span: Span) =>
  numbered(span, 2, (utc) => berlin(utc) - HOUR, 'SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND');
export const numberedHours = (span: Span) => numbered(span, 1, berlin, 'Data,Ora,A');

export const hourIntervals = (span: Span) =>
  file(
    ';Hours;A',
    entsoeRows(span, 1, (interval, value) => [interval.replace(/ (..):00 - .* (..):00/, '";"$1 - $2'), value]).map(
      (line) => line.replace('","', '";"'),
    ),
  );

export const ercot = (span: Span) =>
  file(
    'Hour Ending,A',
    steps(span).map((utc) => {
      const day = american(newYork(utc)).split(' ')[0];
      const again = newYork(utc) === newYork(utc - HOUR) ? ' DST' : '';
      return `${day} ${new Date(newYork(utc)).getUTCHours() + 1}:00${again},${loadAt(utc)}`;
    }),
  );

/** `time,A`, on any clock. */
export const plain = (span: Span, clock = (utc: number) => utc, valueAt: (utc: number) => unknown = loadAt) =>
  file(
    'time,A',
    steps(span).map((utc) => `${iso(clock(utc))},${String(valueAt(utc))}`),
  );
