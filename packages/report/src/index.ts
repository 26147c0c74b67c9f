export { counted, formatNumber, formatPercent, formatSeconds } from './numbers.ts';
export { reportHtml, type ReportSubject } from './report-html.ts';
export { ENDINGS } from './solve/headline.ts';
