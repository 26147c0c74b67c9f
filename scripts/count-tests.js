// Sums vitest's JSON report and pytest's JUnit report into one last line. Fails if a test failed, or a runner ran none.
import { existsSync, readFileSync } from 'node:fs';

function vitestCounts(report) {
  const { testResults = [] } = JSON.parse(report || '{}');
  const hasFailure = (tests) => tests.some(({ status }) => status === 'failed');
  // A file that cannot be loaded, or whose hook throws, has no failed test of its own.
  const brokenFiles = testResults.filter((file) => file.status === 'failed' && !hasFailure(file.assertionResults));
  const tests = testResults.flatMap((file) => file.assertionResults);
  const [passed, failed] = ['passed', 'failed'].map((wanted) => tests.filter(({ status }) => status === wanted).length);
  return { passed, failed: failed + brokenFiles.length, skipped: tests.length - passed - failed };
}

function pytestCounts(report) {
  const count = (name) => Number(new RegExp(`<testsuite [^>]*\\b${name}="(\\d+)"`).exec(report)?.[1] ?? 0);
  const [failed, skipped] = [count('failures') + count('errors'), count('skipped')];
  return { passed: count('tests') - failed - skipped, failed, skipped };
}

const runs = process.argv.slice(2).map((file) => {
  const counts = (file.endsWith('.xml') ? pytestCounts : vitestCounts)(
    existsSync(file) ? readFileSync(file, 'utf8') : '',
  );
  if (counts.passed + counts.failed > 0) return counts;
  console.log(`No test ran for ${file}, which counts as one failure.`);
  return { ...counts, failed: 1 };
});
const total = (kind) => runs.reduce((sum, counts) => sum + counts[kind], 0);

if (total('skipped') > 0) console.log(`Skipped: ${total('skipped')}`);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') === 0 ? 0 : 1;
