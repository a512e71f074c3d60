// The library's whole public surface. What is exported here keeps working in every later release.
export { type CertificateReport, checkCertificate } from './verify/check-certificate.ts';
export { type Diagnosis, doctor } from './doctor/doctor.ts';
export { type ErrorCode, SealbenchError } from './base/errors.ts';
export { extract, type Extracted, type ExtractOptions } from './extract/extract.ts';
export type { Finding, FindingCode, Verdict } from './report/findings.ts';
export type { FormatChoices, RecordMetadata, Resigning, SignaturePlace } from './formats/choices.ts';
export type { FormatName } from './formats/index.ts';
export type { HashName } from './crypto/hashes.ts';
export type {
  CertificateSummary,
  Detail,
  DocumentSummary,
  Report,
  SignatureReport,
} from './report/report.ts';
export { openRepository, type Repository } from './repository/index.ts';
export type {
  Audit,
  Proof,
  Received,
  ReceiveOptions,
  RecordDetail,
  RecordFilter,
  RecordPage,
  RecordQuery,
  RepositoryOptions,
  RepositoryRecord,
  Upload,
} from './repository/types.ts';
export { sign, signAll, type SignOptions } from './sign/sign.ts';
export { type CardCertificate, listCertificates, openCardSigner } from './signers/card/index.ts';
export type { Card } from './signers/card/protocol.ts';
export { openPkcs12Signer } from './signers/pkcs12/index.ts';
export { openPracticeSigner } from './signers/practice/index.ts';
export type { Signer } from './signers/signer.ts';
export type { Progress } from './base/task.ts';
export type { Evidence, TrustOptions } from './trust/options.ts';
export { requestTimestamp, type TimestampReport, verifyTimestamp } from './trust/timestamp/timestamp.ts';
export { type Outcome, verify, verifyAll, type VerifyOptions } from './verify/verify.ts';
export { setCryptographyFallback } from './crypto/provider.ts';
