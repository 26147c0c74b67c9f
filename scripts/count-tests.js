// Prints the totals of a vitest JSON report as one line, and fails if a test failed or none ran.
import { readFileSync } from 'node:fs';

const { testResults = [] } = JSON.parse(readFileSync(process.argv[2], 'utf8') || '{}');
const hasFailure = (tests) => tests.some(({ status }) => status === 'failed');
// A file that cannot be loaded, or whose hook throws, has no failed test of its own.
const brokenFiles = testResults.filter((file) => file.status === 'failed' && !hasFailure(file.assertionResults));
const tests = testResults.flatMap((file) => file.assertionResults);
const count = (wanted) => tests.filter(({ status }) => status === wanted).length;

const passed = count('passed');
const failed = count('failed') + brokenFiles.length;
const skipped = tests.length - passed - count('failed');
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = passed > 0 && failed === 0 ? 0 : 1;
