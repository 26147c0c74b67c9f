import { readFile } from 'node:fs/promises';
import { bundledFile } from '@centrecut/program';
import { documentOf } from './document.ts';
import { solveContent, type SolveSubject } from './solve/solve-content.ts';

export type ReportSubject = SolveSubject;

/** One HTML file that needs nothing else. The same subject always gives the same text. */
export async function reportHtml(subject: ReportSubject): Promise<string> {
  const [script, style, content] = await Promise.all([
    readFile(bundledFile('report-page.js'), 'utf8'),
    readFile(bundledFile('report-page.css'), 'utf8'),
    solveContent(subject),
  ]);
  return documentOf(content, { script, style });
}
