import { describeConformance } from './support/conformance.ts';

describeConformance('the corpus through solve', () => ['solve']);
