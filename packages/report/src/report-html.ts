import { readFile } from 'node:fs/promises';
import type { Study } from '@centrecut/analysis';
import { bundledFile } from '@centrecut/program';
import { documentOf } from './document.ts';
import { solveContent, type SolveSubject } from './solve/solve-content.ts';
import { studyContent } from './studies/study-content.ts';

export type ReportSubject = SolveSubject | Study;

/** One HTML file that needs nothing else. The same subject always gives the same text. */
export async function reportHtml(subject: ReportSubject): Promise<string> {
  const [script, style, content] = await Promise.all([
    readFile(bundledFile('report-page.js'), 'utf8'),
    readFile(bundledFile('report-page.css'), 'utf8'),
    'study' in subject ? studyContent(subject) : solveContent(subject),
  ]);
  return documentOf(content, { script, style });
}
