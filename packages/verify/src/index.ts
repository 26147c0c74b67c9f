export { CERTIFICATE_FILE, certificateBytes, certificateRequest, type CertificateRequest } from './certificate-file.ts';
export { rejected, verifyCertificate, type Verdict } from './verify.ts';
export { measurePlan, type PlanMeasures } from './measure-plan.ts';
