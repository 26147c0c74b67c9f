export { CERTIFICATE_FILE, certificateBytes, certificateRequest, type CertificateRequest } from './certificate-file.ts';
export { verifyCertificate, type Verdict } from './verify.ts';
