export { legendOf, outlineOf, type CaseLegend } from './index.ts';
